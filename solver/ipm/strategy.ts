/** The choices that one run of the method makes. A problem that defeats one set seldom defeats another. */
export interface Strategy {
  /** Sweeps that forget the user's units before equilibration. With none, those units are taken as a guide. */
  readonly balanceSweeps: number;
  /** How far inside its bounds the first point lies, as a multiple of Mehrotra's choice. At least 1. */
  readonly startMargin: number;
  /** Whether primal and dual steps may differ in length, where no row is quadratic. */
  readonly separateSteps: boolean;
  /** The largest share of the way to a bound that one step may go. */
  readonly boldest: number;
  /** The largest share of a quadratic row's slack that its curvature may use up in one step. */
  readonly bendLimit: number;
  /**
   * From 0 to 1: how closely the residuals and the gap are made to keep pace. Residuals that vanish first let a problem
   * with no interior drift towards infinity (Mizuno, Todd and Ye, 1995), but are faster on all the rest.
   */
  readonly pacing: number;
  /** The most steps of refinement in one solve. */
  readonly refinements: number;
  /** Iterations without progress before it gives up. */
  readonly patience: number;
  /** Leaves some of the iteration limit to the routes that follow. */
  readonly mostIterations: number;
}

export const FAST: Strategy = {
  balanceSweeps: 3,
  startMargin: 1,
  separateSteps: true,
  boldest: 0.99999,
  bendLimit: 1,
  pacing: 0,
  refinements: 6,
  patience: 12,
  mostIterations: 300,
};

export const CAREFUL: Strategy = {
  balanceSweeps: 20,
  startMargin: 100,
  separateSteps: false,
  boldest: 0.9,
  bendLimit: 0.5,
  pacing: 0.1,
  refinements: 24,
  patience: 30,
  mostIterations: 200,
};

/** For an optimum that lies far beyond the size of the data. */
export const DISTANT: Strategy = { ...CAREFUL, startMargin: 1e8, separateSteps: true, boldest: 0.99 };

/** For units that say more than the matrix does. */
export const UNBALANCED: Strategy = { ...CAREFUL, balanceSweeps: 0, startMargin: 1, boldest: 0.99, pacing: 0 };
