/** The places of the totals that the check of a point adds up, with the signs of a minimisation. */
export enum Total {
  Violation,
  /** Against the size of its own row or variable. */
  EntrywiseViolation,
  LargestValue,
  DualOnMissingBound,
  /** Σ |dual| × the distance from its bound. */
  Slackness,
  StationarityError,
  EntrywiseError,
  /** The same, of the errors that no dual could take up. */
  StubbornError,
  StationaritySize,
  /** Σ |xⱼ| × the error of variable j. */
  Effect,
  /** The same with its terms in place of its error. */
  EffectOfTerms,
  // Each of these sums is followed by what rounding dropped from it.
  Worth,
  WorthDropped,
  Linear,
  LinearDropped,
  Curved,
  CurvedDropped,
  Count,
}
