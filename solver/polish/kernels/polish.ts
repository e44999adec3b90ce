import { SecondOrderCones } from "../../cones/kernels/second-order";
import { Model, Point } from "../../kkt/kernels/model";
import { addMultiple, largestMagnitude } from "../../kkt/kernels/pairs";
import { evaluate, evaluateExactly } from "../../kkt/kernels/products";
import { Regularisation } from "../../kkt/kernels/regularisation";
import { KktSystem } from "../../kkt/kernels/system";
import { Floats, newFloats } from "../../linalg/kernels/arrays";
import { Vectors } from "../../model/kernels/data";
import { ROUNDING } from "../../model/tolerances";
import { ActiveSet } from "./active-set";
import { complementCones, projectDuals } from "./cones";

const REGULARISATION = 1e-9;
const NEWTON_STEPS = 8;
/** Relative to the size of the point: an error this small is what a solve in working precision leaves. */
const NOISE = 1e-13;
/** The same for the first step, which the regularisation disturbs. */
const FIRST_STEP = 1e-6;
// Errors of the active set's equations, as multiples of the noise.
const EXACT = 3e-3;
const SOLVED: f64 = 1e3;
/** Rates below this share of the largest are left out of a ratio test. */
const SLOWEST_RATE = 1e-9;
/** A start's duals below this share of the largest may be what an interior point leaves of zero. */
const LEAST_DUAL = 1e-7;

/** A point near the optimum, and the sizes of its values and of its stationarity equations' terms. */
export class Estimate {
  /** Without one, the polish uses its own. */
  regularisation: Regularisation | null = null;
  /** A row that is left inactive with this dual, and so becomes a penalty. */
  penalised: i32 = -1;
  penalty: f64 = 0;

  constructor(
    readonly point: Point,
    readonly primalSize: f64,
    readonly dualSize: f64,
  ) {}
}

/**
 * Holds the bounds that look active, and solves the equations that are left by proximal Newton steps (as in OSQP:
 * Stellato et al., 2020). Those stay near the estimate, so a degenerate problem keeps the signs that it had there.
 */
export class Polish {
  private readonly model: Model = this.system.model;
  readonly active: ActiveSet = new ActiveSet(this.model);
  /** Whether the last `solve` met its equations. */
  isSolved: bool = false;
  /** Whether `followError` met a bound, which it activated. */
  isBlocked: bool = false;
  private readonly point: Point = new Point(this.model.order);
  private readonly rightSide: Floats = newFloats(this.model.order);
  private readonly solution: Floats = newFloats(this.model.order);
  private readonly isLinear: bool = this.model.terms.count === 0 && this.model.cones === 0;
  /** The place, among the system's factorisations, of the last that was made here. */
  private factorisation: i32 = -1;
  /** An active bound can take the point far beyond the estimate. */
  private primalSize: f64 = 0;

  constructor(
    private readonly system: KktSystem,
    private readonly cones: SecondOrderCones | null,
  ) {}

  /** Takes the active set of an optimum for other costs and bounds. */
  startFrom(start: Point): Estimate {
    const n = this.model.variables;
    evaluate(this.model, start);
    const gradient = max(largestMagnitude(this.model.cost, 0, n), largestMagnitude(start.quadratic, 0, n));
    const dualSize = max(largestMagnitude(start.dual, 0, this.model.size), gradient);
    const primalSize = largestMagnitude(start.value, 0, n);
    this.active.markFrom(start, LEAST_DUAL * dualSize);
    return new Estimate(start, primalSize > 0 ? primalSize : 1, dualSize);
  }

  /** Solves on the active set, revises it, and returns how many entries that changed. */
  solve(estimate: Estimate, isHasty: bool): i32 {
    const system = this.system;
    const cones = this.cones;
    const given = estimate.regularisation;
    this.point.value.assign(estimate.point.value);
    this.point.dual.assign(estimate.point.dual);
    if (estimate.penalised >= 0) this.active.side[estimate.penalised] = 0;
    const hasChanged = this.active.hold(this.point, system.diagonal);
    if (estimate.penalised >= 0) this.point.dual[estimate.penalised] = estimate.penalty;
    // With linear rows the matrix depends on nothing but the active set.
    if (hasChanged || !this.isLinear || given || this.factorisation !== system.factorisations) {
      if (cones) cones.scale();
      system.assemble(this.point);
      system.factor(given ? given.primal : REGULARISATION, given ? given.dual : REGULARISATION);
      this.factorisation = system.factorisations;
    }
    this.isSolved = this.converge(estimate, false, isHasty && this.isLinear) < SOLVED;
    return this.active.revise(this.point, NOISE * this.primalSize, NOISE * estimate.dualSize, true);
  }

  /** Follows `solve`, and does the same with residuals in twice the precision. */
  solveExactly(estimate: Estimate): i32 {
    const primalSize = this.primalSize;
    this.converge(estimate, true, false);
    this.primalSize = primalSize;
    return this.active.revise(this.point, ROUNDING * primalSize, ROUNDING * estimate.dualSize, true);
  }

  optimum(isExact: bool): Vectors {
    const cones = this.cones;
    this.active.snap(this.point, isExact ? 0 : ROUNDING * this.primalSize);
    if (cones) projectDuals(this.model, cones, this.point);
    return this.system.scaled.unscale(this.point);
  }

  /**
   * A stationarity error that the steps cannot remove makes each of them a move downhill along which nothing curves.
   * This follows that move to the first bound, or else gives it as a ray.
   */
  followError(): Vectors | null {
    const point = this.point;
    this.isBlocked = false;
    if (!(largestMagnitude(this.solution, 0, this.model.variables) > SOLVED * NOISE * this.primalSize)) return null;
    // The same steps, on equations with no right side, leave only what lies in their null space.
    for (let round = 0; round < 3; round++) {
      this.system.multiply(this.solution, this.rightSide);
      this.system.solve(this.rightSide, this.rightSide);
      addMultiple(this.model.order, this.solution, -1, this.rightSide);
    }
    const value = this.rightSide.assign(point.value);
    point.value.clear(this.model.order);
    this.active.takeStep(point, this.solution);
    evaluate(this.model, point);
    this.isBlocked = this.active.block(
      value,
      point.value,
      SLOWEST_RATE * largestMagnitude(point.value, 0, this.model.variables),
    );
    // The ratio test sees no cones, and a move that only they stop is common.
    return this.isBlocked || this.model.cones > 0 ? null : this.system.scaled.unscale(point);
  }

  /**
   * Returns the error that is left, as a multiple of the noise. With exact residuals the steps go on until they are
   * below the point's last digits, however ill-conditioned the equations (Wilkinson, 1963). Hasty ones stop at the
   * first if it shows the active set to be far wrong.
   */
  private converge(estimate: Estimate, exact: bool, isHasty: bool): f64 {
    const model = this.model;
    const point = this.point;
    const cones = this.cones;
    let error = 0.0;
    for (let step = 0, before = Infinity; ; step++) {
      if (exact) evaluateExactly(model, point);
      else evaluate(model, point);
      this.active.setRightSide(point, exact, this.rightSide);
      this.primalSize = max(estimate.primalSize, largestMagnitude(point.value, 0, model.variables));
      const ofRows = largestMagnitude(this.rightSide, model.variables, model.firstCone);
      const primal = max(ofRows, cones ? complementCones(model, cones, point, this.rightSide) : 0);
      const dual = largestMagnitude(this.rightSide, 0, model.variables);
      error = max(
        dual / (NOISE * estimate.dualSize + f64.MIN_VALUE),
        primal / (NOISE * this.primalSize + f64.MIN_VALUE),
      );
      const left = exact ? largestMagnitude(this.solution, 0, model.size) : error;
      if ((!exact && error < EXACT) || (step > 1 && !(left < 0.3 * before)) || step === NEWTON_STEPS) break;
      if (
        step === 1 &&
        isHasty &&
        this.active.revise(point, FIRST_STEP * this.primalSize, FIRST_STEP * estimate.dualSize, false) > 0
      )
        break;
      before = left;
      this.system.solve(this.rightSide, this.solution);
      this.active.takeStep(point, this.solution);
    }
    return error;
  }
}
