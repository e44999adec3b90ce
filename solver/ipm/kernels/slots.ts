// Kernels that have several results write them to an array. These name its places, for both languages.

/** Norms are largest-entry norms of the scaled problem; those named Stated are in the user's units. */
export enum Measure {
  Objective,
  Complementarity,
  /** What the residuals add to the gap, with their signs. */
  ResidualGap,
  /** The same without cancellation: a bound on their effect on the objective. */
  ResidualEffect,
  /** The part of that which comes from the dual residual. */
  DualEffect,
  Primal,
  Dual,
  PrimalSize,
  DualSize,
  StatedPrimal,
  StatedDual,
  StatedPrimalSize,
  StatedDualSize,
  SumOfValues,
  SumOfDuals,
  /** The error and the worth of the duals, read as a certificate of infeasibility. */
  FarkasError,
  FarkasWorth,
  LinearCost,
  Count,
}

/** The longest steps that keep slacks and multipliers positive, and the curved side that sets the first, or −1. */
export enum Reach {
  Primal,
  Dual,
  CurvedSide,
  Count,
}

/** The largest errors of a solve in the variables' and the rows' equations, split by their cause. */
export enum SolveError {
  Variables,
  Rows,
  VariableShift,
  RowShift,
  VariableRounding,
  RowRounding,
  Count,
}
