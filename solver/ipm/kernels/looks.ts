/** What an iterate seems to be. Only the proof can say what it is. TypeScript reads this too. */
export enum Looks {
  Unfinished,
  Optimal,
  Infeasible,
  Unbounded,
  /** An optimum of zero, where the optimum was to be a certificate. */
  Useless,
}
