import { finite, gatherPair, larger, largerOf } from "../../kkt/kernels/pairs";
import { Floats, newFloats } from "../../linalg/kernels/arrays";
import { Cone } from "./cone";
import { Change, Direction } from "./direction";

/** The product that blocks a step is left at this share of the mean product. */
const BLOCKING_SHARE = 0.02;
// The fraction to the boundary stays between these.
export const LEAST_FRACTION = 0.9;
const MOST_FRACTION = 0.99999;

/**
 * The nonnegative orthant: a slack for each finite bound of a variable or a row. The sides are eliminated. With
 * D = Σ z / s over an entry's sides, a variable has D on its diagonal and a row has −1 / D. The right side gains
 * Σ sign × (target − z × residual) / s, over D for a row.
 */
export class NonnegativeCone extends Cone {
  /** The variables' sides come first. */
  protected readonly ofVariables: i32 = this.model.countSides(0, this.model.variables);
  /** At the last factorisation. */
  readonly inverseSlack: Floats = newFloats(this.count);
  readonly inverseMultiplier: Floats = newFloats(this.count);

  get degree(): i32 {
    return this.count;
  }

  /** The variables' residuals must hold −Σ yᵢ(aᵢ + Qᵢx). */
  estimate(slack: Floats, multiplier: Floats): void {
    for (let k = 0, model = this.model, point = this.point; k < this.count; k++) {
      const e = this.owner[k];
      const dual =
        this.sign[k] * (e < model.variables ? point.quadratic[e] + model.cost[e] + point.residual[e] : point.dual[e]);
      slack[k] = this.sign[k] * point.value[e] - this.bound[k];
      multiplier[k] = finite(model.lower[e]) && finite(model.upper[e]) ? larger(0, dual) : dual;
    }
  }

  shiftTo(slack: Floats, multiplier: Floats): void {
    this.slack.assign(slack, this.count);
    this.multiplier.assign(multiplier, this.count);
  }

  scale(): void {
    const diagonal = this.system.diagonal;
    for (let k = 0, count = this.count; k < count; k += 2) {
      const inverseSlack = f64x2.div(f64x2.splat(1), this.slack.pair(k));
      const own = f64x2.mul(this.multiplier.pair(k), inverseSlack);
      this.inverseSlack.setPair(k, inverseSlack);
      this.inverseMultiplier.setPair(k, f64x2.div(f64x2.splat(1), this.multiplier.pair(k)));
      diagonal[this.owner[k]] += f64x2.extract_lane(own, 0);
      if (k + 1 < count) diagonal[this.owner[k + 1]] += f64x2.extract_lane(own, 1);
    }
    for (let e = this.model.variables; e < this.model.firstCone; e++)
      if (diagonal[e] !== 0) diagonal[e] = -1 / diagonal[e];
  }

  aim(direction: Direction, mu: f64, removed: f64, weight: f64, affine: Direction): void {
    const target = this.changeOf(direction).target;
    for (let k = 0, first = this.changeOf(affine); k < this.count; k += 2) {
      const multiplier = this.multiplier.pair(k);
      let wanted = f64x2.sub(
        f64x2.splat(mu),
        f64x2.mul(f64x2.splat(removed), f64x2.mul(this.slack.pair(k), multiplier)),
      );
      if (weight !== 0) {
        const cross = f64x2.mul(first.slack.pair(k), first.multiplier.pair(k));
        const second = f64x2.sub(cross, f64x2.mul(first.curvature.pair(k), multiplier));
        wanted = f64x2.sub(wanted, f64x2.mul(f64x2.splat(weight), second));
      }
      target.setPair(k, wanted);
    }
  }

  aimAtOutliers(direction: Direction, from: Direction, primal: f64, dual: f64, mu: f64): void {
    const before = this.changeOf(from).target;
    const high = f64x2.splat(10 * mu);
    this.complementarityAfter(this.changeOf(from), primal, dual);
    for (let k = 0, target = this.changeOf(direction).target; k < this.count; k += 2) {
      const product = this.products.pair(k);
      const change = f64x2.sub(f64x2.pmin(high, f64x2.pmax(f64x2.splat(0.1 * mu), product)), product);
      target.setPair(k, f64x2.add(before.pair(k), f64x2.pmax(f64x2.neg(high), change)));
    }
  }

  addToRightSide(direction: Direction): void {
    const rightSide = direction.rightSide;
    const diagonal = this.system.diagonal;
    const target = this.changeOf(direction).target;
    const share = f64x2.splat(direction.share);
    for (let k = 0, count = this.count, firstRow = this.ofVariables, owner = this.owner; k < count; k += 2) {
      const wanted = f64x2.sub(
        target.pair(k),
        f64x2.mul(this.multiplier.pair(k), f64x2.mul(share, this.residual.pair(k))),
      );
      const term = f64x2.mul(f64x2.mul(this.sign.pair(k), wanted), this.inverseSlack.pair(k));
      rightSide[owner[k]] += f64x2.extract_lane(term, 0) * (k < firstRow ? 1 : -diagonal[owner[k]]);
      if (k + 1 === count) break;
      rightSide[owner[k + 1]] += f64x2.extract_lane(term, 1) * (k + 1 < firstRow ? 1 : -diagonal[owner[k + 1]]);
    }
  }

  recover(direction: Direction): void {
    const change = this.changeOf(direction);
    const share = f64x2.splat(direction.share);
    for (let k = 0, count = this.ofVariables; k < count; k += 2) {
      const moved = f64x2.mul(this.sign.pair(k), gatherPair(direction.solution, this.owner, k));
      const own = f64x2.add(moved, f64x2.mul(share, this.residual.pair(k)));
      const rest = f64x2.sub(change.target.pair(k), f64x2.mul(this.multiplier.pair(k), own));
      change.slack.setPair(k, own);
      change.multiplier.setPair(k, f64x2.mul(rest, this.inverseSlack.pair(k)));
    }
    if (this.count & 1) change.slack[this.count] = change.multiplier[this.count] = 0;
    this.recoverRows(direction, change);
    let primal = f64x2.splat(0);
    let dual = primal;
    for (let k = 0, count = this.count; k < count; k += 2) {
      primal = f64x2.pmin(primal, f64x2.mul(change.slack.pair(k), this.inverseSlack.pair(k)));
      dual = f64x2.pmin(dual, f64x2.mul(change.multiplier.pair(k), this.inverseMultiplier.pair(k)));
    }
    change.primal = 1 / largerOf(f64x2.abs(primal));
    change.dual = 1 / largerOf(f64x2.abs(dual));
    change.quadraticSide = -1;
  }

  /** Mehrotra (1992), section 6. */
  stopShort(direction: Direction, mu: f64): void {
    const change = this.changeOf(direction);
    const p = change.quadraticSide >= 0 ? change.quadraticSide : blockingSide(this.slack, change.slack, change.primal);
    const d = blockingSide(this.multiplier, change.multiplier, change.dual);
    const ofPrimal = p < 0 ? 0 : this.slack[p] * (this.multiplier[p] + direction.dual * change.multiplier[p]);
    const ofDual = d < 0 ? 0 : this.multiplier[d] * (this.slack[d] + direction.primal * change.slack[d]);
    change.primal *= min(this.mostFraction(direction), fraction(mu, ofPrimal));
    change.dual *= min(this.mostFraction(direction), fraction(mu, ofDual));
  }

  /**
   * Sets `active` to the sign of each side whose slack the last step shrank by a larger factor than its multiplier:
   * Tapia's indicator (El-Bakry, Tapia and Zhang, 1994), which has no units.
   */
  markActive(active: Floats): void {
    for (let k = 0, count = this.count, slack = this.slack; k < count; k++) {
      // No branch, since the processor could not predict it.
      const e = this.owner[k];
      const shrank = !(slack[k] * this.inverseSlack[k] > this.multiplier[k] * this.inverseMultiplier[k]);
      const takes = i64(shrank) & (i64(active[e] === 0) | i64(slack[k] < slack[k - 1]));
      active[e] += f64(takes) * (this.sign[k] - active[e]);
    }
  }

  protected mostFraction(_direction: Direction): f64 {
    return MOST_FRACTION;
  }

  /**
   * A row's sides take their changes from Δy, and not from JΔx, whose error a large D would magnify. Of two sides, the
   * one with the larger weight gets what the other leaves of Δy.
   */
  private recoverRows(direction: Direction, change: Change): void {
    const multiplier = this.multiplier;
    const inverseSlack = this.inverseSlack;
    for (let k = this.ofVariables, last = this.count - 1; k <= last; k++) {
      const e = this.owner[k];
      let rest = -direction.solution[e];
      let heavy = k;
      if (k < last && this.owner[k + 1] === e) {
        if (multiplier[k + 1] * inverseSlack[k + 1] > multiplier[k] * inverseSlack[k]) heavy++;
        const light = 2 * k++ + 1 - heavy;
        const moved = direction.rightSide[e] + rest * this.system.diagonal[e];
        change.slack[light] = this.sign[light] * moved + direction.share * this.residual[light];
        change.multiplier[light] =
          (change.target[light] - multiplier[light] * change.slack[light]) * inverseSlack[light];
        rest -= this.sign[light] * change.multiplier[light];
      }
      rest *= this.sign[heavy];
      change.multiplier[heavy] = rest;
      change.slack[heavy] = (change.target[heavy] - this.slack[heavy] * rest) * this.inverseMultiplier[heavy];
    }
  }
}

function fraction(mu: f64, blockingProduct: f64): f64 {
  return blockingProduct > 0 ? max(LEAST_FRACTION, 1 - (BLOCKING_SHARE * mu) / blockingProduct) : LEAST_FRACTION;
}

/** The first side whose value a step of this length uses up, or −1. */
function blockingSide(value: Floats, change: Floats, length: f64): i32 {
  const steps = f64x2.splat(-length * (1 + 1e-12));
  for (let k = 0, count = value.length; k < count; k += 2) {
    const blocked = i64x2.bitmask(f64x2.gt(f64x2.mul(steps, change.pair(k)), value.pair(k)));
    if (blocked) return k + (~blocked & 1);
  }
  return -1;
}
