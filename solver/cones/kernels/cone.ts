import { Model, Point } from "../../kkt/kernels/model";
import { addMultiple, dot, finite, gatherPair, largerOf, sumOf } from "../../kkt/kernels/pairs";
import { KktSystem } from "../../kkt/kernels/system";
import { Floats, Ints, newFloats, newInts } from "../../linalg/kernels/arrays";
import { Change, Direction } from "./direction";
import { Measures } from "./measures";

/**
 * All cones of one kind: everything that the interior-point loop asks of them. Side k says: sign[k] × (the value of entry
 * owner[k]) − slack[k] = bound[k]. The slacks s and the multipliers z both lie in the cone.
 */
export abstract class Cone {
  protected readonly model: Model = this.system.model;
  readonly count: i32 = this.model.countSides(this.from, this.to);
  readonly owner: Ints = newInts(this.count);
  readonly sign: Floats = newFloats(this.count);
  readonly bound: Floats = newFloats(this.count);
  readonly slack: Floats = newFloats(this.count);
  readonly multiplier: Floats = newFloats(this.count);
  protected readonly residual: Floats = newFloats(this.count);
  protected readonly products: Floats = newFloats(this.count);

  /** It takes the bounds of the entries from `from` up to `to`, and has this place among the iterate's cones. */
  constructor(
    protected readonly system: KktSystem,
    protected readonly point: Point,
    private readonly from: i32,
    private readonly to: i32,
    private readonly place: i32,
  ) {
    for (let e = from, k = 0, model = system.model; e < to; e++) {
      for (let sign = 1.0; sign >= -1 && !model.isEquality(e); sign -= 2) {
        const bound = sign > 0 ? model.lower[e] : -model.upper[e];
        if (!finite(bound)) continue;
        this.owner[k] = e;
        this.sign[k] = sign;
        this.bound[k++] = bound;
      }
    }
  }

  /** The number of products s ∘ z, over which mu is the mean. */
  abstract get degree(): i32;
  /** From a rough point, the least eigenvalue of each of `degree` slacks and multipliers. They may be negative. */
  abstract estimate(slack: Floats, multiplier: Floats): void;
  /** Follows `estimate`, and shifts the slacks and the multipliers to these least eigenvalues. */
  abstract shiftTo(slack: Floats, multiplier: Floats): void;
  /** Scales at the point, and writes the cone's block of the KKT matrix. */
  abstract scale(): void;
  /** The products are to change by: mu − removed × s ∘ z − weight × the second-order terms of `affine`. */
  abstract aim(direction: Direction, mu: f64, removed: f64, weight: f64, affine: Direction): void;
  /** Aims as `from` did, and also moves the products that these steps would leave far from mu (Gondzio, 1996). */
  abstract aimAtOutliers(direction: Direction, from: Direction, primal: f64, dual: f64, mu: f64): void;
  /** Follows an aim, and completes the direction's right side. */
  abstract addToRightSide(direction: Direction): void;
  /** Finds Δs and Δz from the solution, and the steps to the boundary. */
  abstract recover(direction: Direction): void;
  /** Shortens those steps to leave a margin, given the mean product at the direction's own. */
  abstract stopShort(direction: Direction, mu: f64): void;

  changeOf(direction: Direction): Change {
    return direction.changes[this.place];
  }

  /** Sets the residuals of the sides, and adds to the measures. */
  measure(measures: Measures): void {
    let complementarity = f64x2.splat(0);
    let gap = complementarity;
    let effect = gap;
    let support = gap;
    let sumOfDuals = gap;
    let primal = f64x2.splat(measures.primal);
    let statedPrimal = f64x2.splat(measures.statedPrimal);
    for (let k = 0, count = this.count; k < count; k += 2) {
      const slack = this.slack.pair(k);
      const multiplier = this.multiplier.pair(k);
      const bound = this.bound.pair(k);
      const room = f64x2.sub(f64x2.mul(this.sign.pair(k), gatherPair(this.point.value, this.owner, k)), bound);
      // An error in the last digits of the slack or the bound would never go away.
      const digits = f64x2.add(f64x2.mul(f64x2.splat(1e-15), slack), f64x2.mul(f64x2.splat(2.3e-16), f64x2.abs(bound)));
      const error = v128.andnot(f64x2.sub(room, slack), f64x2.lt(f64x2.abs(f64x2.sub(room, slack)), digits));
      // In the orthant, an error that is within its slack is no violation.
      const violation = this.from < this.model.firstCone ? f64x2.neg(f64x2.add(error, slack)) : f64x2.abs(error);
      this.residual.setPair(k, error);
      complementarity = f64x2.add(complementarity, f64x2.mul(slack, multiplier));
      gap = f64x2.add(gap, f64x2.mul(multiplier, error));
      effect = f64x2.add(effect, f64x2.abs(f64x2.mul(multiplier, error)));
      support = f64x2.add(support, f64x2.mul(multiplier, bound));
      sumOfDuals = f64x2.add(sumOfDuals, f64x2.abs(multiplier));
      primal = f64x2.pmax(primal, f64x2.abs(error));
      statedPrimal = f64x2.pmax(statedPrimal, f64x2.mul(violation, gatherPair(this.model.unit, this.owner, k)));
    }
    measures.complementarity += sumOf(complementarity);
    measures.residualGap += sumOf(gap);
    measures.residualEffect += sumOf(effect);
    measures.farkasObjective += sumOf(support);
    measures.sumOfDuals += sumOf(sumOfDuals);
    measures.primal = largerOf(primal);
    measures.statedPrimal = largerOf(statedPrimal);
  }

  /** sᵀz after steps of these lengths. Its terms are left in `products`. */
  complementarityAfter(change: Change, primal: f64, dual: f64): f64 {
    const primals = f64x2.splat(primal);
    const duals = f64x2.splat(dual);
    let sum = f64x2.splat(0);
    for (let k = 0, count = this.count; k < count; k += 2) {
      const slope = f64x2.sub(change.slack.pair(k), f64x2.mul(primals, change.curvature.pair(k)));
      const multiplier = f64x2.add(this.multiplier.pair(k), f64x2.mul(duals, change.multiplier.pair(k)));
      const product = f64x2.mul(f64x2.add(this.slack.pair(k), f64x2.mul(primals, slope)), multiplier);
      this.products.setPair(k, product);
      sum = f64x2.add(sum, product);
    }
    return sumOf(sum);
  }

  /** The rate at which a change alters the cone's part of the duality gap, its residuals held still. */
  gapSlope(change: Change): f64 {
    const ofProducts = dot(this.count, this.multiplier, change.slack) + dot(this.count, this.slack, change.multiplier);
    return ofProducts + dot(this.count, this.residual, change.multiplier);
  }

  /** Takes the direction's steps. `level` is the size that the products should keep. */
  advance(direction: Direction, _level: f64): void {
    addMultiple(this.count, this.slack, direction.primal, this.changeOf(direction).slack);
    addMultiple(this.count, this.multiplier, direction.dual, this.changeOf(direction).multiplier);
    this.gatherDuals();
  }

  /** Sets the dual of each entry that has sides from their multipliers. */
  gatherDuals(): void {
    for (let k = 0, previous = -1, dual = this.point.dual; k < this.count; k++) {
      const e = this.owner[k];
      dual[e] = (e === previous ? dual[e] : 0) + this.sign[k] * this.multiplier[k];
      previous = e;
    }
  }
}
