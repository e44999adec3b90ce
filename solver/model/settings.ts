export interface Settings {
  /** Relative tolerance on the primal residual, the dual residual and the gap. */
  readonly tolerance: number;
  /** When given, all three residuals must also be under it. */
  readonly absoluteTolerance?: number;
  /** Seconds. */
  readonly timeLimit?: number;
  readonly maxIterations: number;
  /** The most threads to use. They are started only where the work pays for them, and never change the result. */
  readonly threads: number;
  /** Wrong curvature accepted as rounding, relative to the norm of the matrix scaled to a unit diagonal. */
  readonly convexityTolerance: number;
  /** Megabytes. A problem predicted to need more is `too_large`. */
  readonly memoryLimit?: number;
}

export const DEFAULT_SETTINGS: Settings = {
  tolerance: 1e-8,
  maxIterations: 1000,
  threads: 1,
  convexityTolerance: 1e-5,
};
