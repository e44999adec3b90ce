import { T } from "../tune.js";

/** The choices that one run of the method makes. A problem that defeats one set seldom defeats another. */
export interface Strategy {
  /** Sweeps of least-squares scaling before equilibration. With none, the user's units are taken as a guide. */
  readonly balanceSweeps: number;
  /** How far inside its bounds the first point lies, as a multiple of Mehrotra's choice. */
  readonly startMargin: number;
  /** Whether primal and dual steps may differ in length. */
  readonly separateSteps: boolean;
  /** The largest share of the way to a bound that one step may go. */
  readonly boldest: number;
  /**
   * From 0 to 1: how far the residuals are made to keep pace with the gap. Residuals that vanish first let a problem
   * with no interior drift towards infinity (Mizuno, Todd and Ye, 1995), but are faster on all the rest.
   */
  readonly pacing: number;
  readonly steady: number;
  readonly theta: number;
  /** Iterations without progress before it gives up. */
  readonly patience: number;
}

export const FAST: Strategy = {
  balanceSweeps: T("sweeps", 3),
  startMargin: T("margin", 1),
  separateSteps: true,
  boldest: 0.99999,
  pacing: T("keep", 0),
  steady: T("steady", 0),
  theta: 1,
  patience: T("patience", 12),
};

export const CAREFUL: Strategy = {
  balanceSweeps: 20,
  startMargin: 100,
  separateSteps: false,
  boldest: 0.9,
  pacing: T("keepC", 0.1),
  steady: T("steadyC", 0.1),
  theta: T("thetaC", 0.5),
  patience: 40,
};

export const DISTANT: Strategy = { ...CAREFUL, startMargin: 1e8, separateSteps: true, boldest: 0.99 };

export const AS_STATED: Strategy = { ...CAREFUL, balanceSweeps: 0, startMargin: 1, boldest: 0.99, pacing: 0 };
