import { Direction } from "../../cones/kernels/direction";
import { NewtonSolver } from "../../kkt/kernels/newton-solver";
import { pow } from "../../linalg/kernels/host";
import { Layout } from "../../linalg/kernels/symbolic/layout";
import { Iterate } from "./iterate";

/** The share of a residual, or of the gap, that a solve's error may add. */
const SHARE = 0.03;
/** The least error that is asked of a solve, relative to the point. */
const LEAST_ERROR = 1e-15;
/** The most by which one step tries to shrink the gap. */
export const LEAST_CENTRING = 1e-8;
/** After an affine step shorter than this, the second-order terms of a whole one are no guide. */
const SHORT = 0.05;
/** A step longer than this is not worth a centrality corrector. */
const LONG = 0.9;
/** A corrector that lengthens the steps by less than this factor is the last. */
const WORTHWHILE = 1.01;

/** Steps along the central path: Mehrotra's predictor and corrector (1992), then Gondzio's correctors (1996). */
export class PredictorCorrector {
  readonly solver: NewtonSolver = new NewtonSolver(this.iterate.system);
  /** Of the homogeneous embedding. */
  kappa: f64 = 0;
  protected direction: Direction = this.iterate.newDirection();
  /** The affine direction, and then each candidate for a better `direction`. */
  private trial: Direction = this.iterate.newDirection();

  constructor(
    protected readonly iterate: Iterate,
    private readonly takesEqualSteps: bool,
  ) {}

  /** Takes a step that aims for a gap of at least `leastGap`, and returns its length: 0 if rounding spoiled it. */
  step(leastGap: f64): f64 {
    const iterate = this.iterate;
    const measures = iterate.measures;
    const gap = measures.complementarity + measures.residualEffect;
    this.solver.refinement.allowedInVariables = allowance(measures.dual, gap, measures.sumOfValues, measures.dualSize);
    this.solver.refinement.allowedInRows = allowance(measures.primal, gap, measures.sumOfDuals, measures.primalSize);

    const affine = this.trial;
    iterate.assemble();
    affine.share = 1;
    iterate.aim(affine, 0, 1, 0, affine);
    this.factorAndSolve(affine);
    this.recover(affine);
    const trust = min(1, affine.length / SHORT);
    const mu = this.aimCorrector(affine, trust * trust, leastGap);
    this.solve(this.direction);
    this.recover(this.direction);
    for (let left = correctorsWorthTrying(iterate.system.layout); left > 0 && this.correctCentrality(mu); ) left--;

    const direction = this.direction;
    if (!this.solver.confirm(direction.rightSide, direction.solution)) return 0;
    if (this.solver.hasRefined) this.recover(direction);
    const muAfter = iterate.muAfter(direction);
    for (let k = 0; k < iterate.cones.length; k++) iterate.cones[k].stopShort(direction, muAfter);
    // Through Q, unequal steps add to the dual residual. Once both are nearly whole, that costs more than it gains.
    this.setSteps(direction, measures.objective !== measures.linearCost ? LONG : Infinity);
    this.advance(direction);
    return direction.length;
  }

  protected factorAndSolve(affine: Direction): void {
    this.solver.factorAndSolve(affine.rightSide, affine.solution);
  }

  protected solve(direction: Direction): void {
    this.solver.solve(direction.rightSide, direction.solution);
  }

  /** Returns the mu that it aims at: Mehrotra's choice, unless that would let the gap run ahead of the residuals. */
  protected aimCorrector(affine: Direction, weight: f64, leastGap: f64): f64 {
    const iterate = this.iterate;
    const centring = max(LEAST_CENTRING, pow(iterate.muAfter(affine) / iterate.mu, 3));
    const mu = iterate.degree > 0 ? min(iterate.mu, max(centring * iterate.mu, leastGap / iterate.degree)) : 0;
    iterate.aim(this.direction, mu, 1, weight, affine);
    return mu;
  }

  protected wholeStep(_direction: Direction): f64 {
    return 1;
  }

  /** The factor by which the trial's steps are longer. */
  protected gain(trial: Direction): f64 {
    return (trial.primal * trial.dual) / (this.direction.primal * this.direction.dual);
  }

  protected advance(direction: Direction): void {
    this.iterate.advance(direction);
  }

  /** Tries for longer steps. Returns whether that went well enough to try again. */
  private correctCentrality(mu: f64): bool {
    const direction = this.direction;
    const trial = this.trial;
    if (direction.length > LONG) return false;
    trial.share = direction.share;
    trial.tau = direction.tau;
    trial.target = direction.target;
    for (let k = 0; k < this.iterate.cones.length; k++) {
      this.iterate.cones[k].aimAtOutliers(
        trial,
        direction,
        min(1, 1.5 * direction.primal + 0.2),
        min(1, 1.5 * direction.dual + 0.2),
        mu,
      );
    }
    this.iterate.setRightSide(trial);
    this.solve(trial);
    this.recover(trial);
    const gain = this.gain(trial);
    if (!(gain > 1)) return false;
    this.direction = trial;
    this.trial = direction;
    return gain > WORTHWHILE;
  }

  /** Completes a direction from its solution, and sets its steps to the nearest boundary, or the whole way. */
  private recover(direction: Direction): void {
    for (let k = 0; k < this.iterate.cones.length; k++) this.iterate.cones[k].recover(direction);
    this.setSteps(direction, Infinity);
  }

  /** To the longest that all cones allow. They are made equal if both are above `equalFrom`. */
  private setSteps(direction: Direction, equalFrom: f64): void {
    direction.primal = direction.dual = this.wholeStep(direction);
    for (let k = 0; k < this.iterate.cones.length; k++) {
      direction.primal = min(direction.primal, this.iterate.cones[k].changeOf(direction).primal);
      direction.dual = min(direction.dual, this.iterate.cones[k].changeOf(direction).dual);
    }
    const shorter = min(direction.primal, direction.dual);
    if (this.takesEqualSteps || shorter > equalFrom) direction.primal = direction.dual = shorter;
  }
}

/** The error that a solve may leave in equations with this residual, whose weights in the gap sum to `weights`. */
function allowance(residual: f64, gap: f64, weights: f64, size: f64): f64 {
  return max(max(SHARE * residual, (SHARE * gap) / (1 + weights)), max(LEAST_ERROR * size, 1e-30));
}

/** A centrality corrector costs a solve and some passes over the vectors, and saves a share of a factorisation. */
function correctorsWorthTrying(layout: Layout): i32 {
  const solvesPerFactorisation = layout.flops / (16 * (layout.nonzeros + 5 * f64(layout.size)));
  return solvesPerFactorisation > 12 ? 4 : solvesPerFactorisation > 2 ? 2 : 1;
}
