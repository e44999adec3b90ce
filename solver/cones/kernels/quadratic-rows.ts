import { addMultiple, larger, setMultiple, smaller } from "../../kkt/kernels/pairs";
import { Floats, newFloats } from "../../linalg/kernels/arrays";
import { Direction } from "./direction";
import { LEAST_FRACTION, NonnegativeCone } from "./nonnegative";

/** The most of the way to the boundary, until the steps are nearly whole. */
const MOST_FRACTION = 0.99;
/** A step shorter than this may have been stopped by curvature that the KKT matrix did not show. */
const SHORT_STEP = 0.3;
/** The products of quadratic rows are then raised to this share of the others' level. */
const RAISED_SHARE = 0.1;
/** Raising a multiplier adds to the residuals that set the next rise, so it must not run away. */
const STEEPEST_RISE: f64 = 10;

/**
 * The orthant where some rows are quadratic. Such a row's slack follows the row's true curve along a step, so that
 * curvature never shows up as infeasibility.
 */
export class QuadraticRowsCone extends NonnegativeCone {
  /** Of the last direction that was recovered: −Σ ΔyᵢQᵢΔx for each variable, then ½ ΔxᵀQᵢΔx for each row. */
  private readonly secondOrder: Floats = newFloats(this.model.size);
  /** What the affine direction's second-order terms will add to the stationarity errors, as far as they are trusted. */
  private readonly correction: Floats = newFloats(this.model.variables);

  aim(direction: Direction, mu: f64, removed: f64, weight: f64, affine: Direction): void {
    super.aim(direction, mu, removed, weight, affine);
    if (weight === 0) this.correction.clear(this.model.variables);
    else setMultiple(this.model.variables, this.correction, weight, this.secondOrder);
  }

  addToRightSide(direction: Direction): void {
    super.addToRightSide(direction);
    addMultiple(this.model.variables, direction.rightSide, -1, this.correction);
  }

  /** Also shortens the longest step to where a quadratic row's slack is used up. */
  recover(direction: Direction): void {
    super.recover(direction);
    const change = this.changeOf(direction);
    const solution = direction.solution;
    const secondOrder = this.secondOrder;
    secondOrder.clear(this.model.size);
    for (let t = 0, terms = this.model.terms; t < terms.count; t++) {
      const i = terms.i[t];
      const j = terms.j[t];
      secondOrder[terms.row[t]] += terms.value[t] * solution[i] * solution[j];
      secondOrder[i] += solution[terms.row[t]] * terms.value[t] * solution[j];
      secondOrder[j] += solution[terms.row[t]] * terms.value[t] * solution[i];
    }
    for (let k = this.ofVariables; k < this.count; k++) {
      const curvature = larger(0, -this.sign[k] * secondOrder[this.owner[k]]);
      change.curvature[k] = curvature;
      if (curvature === 0) continue;
      const slope = change.slack[k];
      const root = sqrt(slope * slope + 4 * curvature * this.slack[k]);
      const length = slope > 0 ? (slope + root) / (2 * curvature) : (2 * this.slack[k]) / (root - slope);
      if (length < change.primal) change.quadraticSide = k;
      change.primal = smaller(change.primal, length);
    }
  }

  advance(direction: Direction, level: f64): void {
    const change = this.changeOf(direction);
    // The two nearly cancel where curvature matters, so they are joined before they meet the slack.
    addMultiple(this.count, change.slack, -direction.primal, change.curvature);
    super.advance(direction, level);
    // A multiplier that is too small hides its row's curvature from the KKT matrix, and the steps then zigzag.
    for (let k = this.ofVariables; k < this.count && direction.primal <= SHORT_STEP; k++) {
      if (change.curvature[k] === 0) continue;
      const most = STEEPEST_RISE * (this.multiplier[k] - direction.dual * change.multiplier[k]);
      this.multiplier[k] = larger(this.multiplier[k], smaller((RAISED_SHARE * level) / this.slack[k], most));
      this.point.dual[this.owner[k]] = this.sign[k] * this.multiplier[k];
    }
  }

  protected mostFraction(direction: Direction): f64 {
    return min(direction.primal, direction.dual) < LEAST_FRACTION ? MOST_FRACTION : super.mostFraction(direction);
  }
}
