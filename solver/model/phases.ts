/** What a solve's time is charged to. Kernels read this too. */
export enum Phase {
  convexity,
  presolve,
  ordering,
  steps,
  factorisation,
  solves,
  polish,
  proof,
}
