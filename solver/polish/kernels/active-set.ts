import { Model, Point } from "../../kkt/kernels/model";
import { Floats, newFloats } from "../../linalg/kernels/arrays";

/** A weight that takes a variable or a row out of the system. */
const PINNED: f64 = 1e40;

/** A guess at the bounds that hold at the optimum. Equalities and the cones' rows are always in it. */
export class ActiveSet {
  /** By entry: +1 at its lower bound, −1 at its upper one, and 0 if it is free to move. */
  readonly side: Floats = newFloats(this.model.size);
  /** The sides at the last `hold`. */
  private readonly held: Floats = newFloats(this.model.size);

  constructor(private readonly model: Model) {}

  clear(): void {
    for (let e = 0; e < this.model.size; e++) this.side[e] = f64(e >= this.model.firstCone || this.model.isEquality(e));
  }

  /** Follows `evaluate`. An entry is active if its dual is above `noise`, or else if its value has reached a bound. */
  markFrom(point: Point, noise: f64): void {
    for (let e = 0; e < this.model.size; e++) {
      const lower = this.model.lower[e];
      const upper = this.model.upper[e];
      if (lower === upper || (point.dual[e] > noise && lower > -Infinity)) this.side[e] = 1;
      else if (point.dual[e] < -noise && upper < Infinity) this.side[e] = -1;
      else this.side[e] = point.value[e] <= lower ? 1 : point.value[e] >= upper ? -1 : 0;
    }
  }

  /**
   * Moves active variables onto their bounds, frees the inactive rows of their duals, and sets the matching weights.
   * Returns whether those have changed.
   */
  hold(point: Point, diagonal: Floats): bool {
    let changes = 0;
    for (let e = 0, n = this.model.variables; e < this.model.firstCone; e++) {
      const isActive = this.side[e] !== 0;
      if (e < n && isActive) point.value[e] = this.bound(e);
      if (e >= n && !isActive) point.dual[e] = 0;
      diagonal[e] = e < n ? (isActive ? PINNED : 0) : isActive ? 0 : -PINNED;
      changes += i32(isActive !== (this.held[e] !== 0));
    }
    this.held.assign(this.side);
    return changes > 0;
  }

  /** Follows an evaluation. Gives active variables the duals that make them stationary, and sets up Newton's step. */
  setRightSide(point: Point, exact: bool, rightSide: Floats): void {
    const high = point.residual;
    const low = point.quadratic;
    for (let j = 0; j < this.model.variables; j++) {
      const reducedCost = exact ? high[j] + low[j] : low[j] + this.model.cost[j] + high[j];
      point.dual[j] = this.side[j] !== 0 ? reducedCost : 0;
      rightSide[j] = this.side[j] !== 0 ? 0 : -reducedCost;
    }
    for (let e = this.model.variables; e < this.model.size; e++) {
      if (exact) point.value[e] = high[e] + low[e];
      rightSide[e] = this.side[e] === 0 ? 0 : exact ? this.bound(e) - high[e] - low[e] : this.bound(e) - point.value[e];
    }
  }

  takeStep(point: Point, solution: Floats): void {
    for (let j = 0; j < this.model.variables; j++) if (this.side[j] === 0) point.value[j] += solution[j];
    for (let e = this.model.variables; e < this.model.size; e++) if (this.side[e] !== 0) point.dual[e] -= solution[e];
  }

  /** Counts the bounds that are broken and the duals of the wrong sign. To `apply` is to activate those and free these. */
  revise(point: Point, primalNoise: f64, dualNoise: f64, apply: bool): i32 {
    let changes = 0;
    for (let e = 0, model = this.model; e < model.firstCone; e++) {
      let side = this.side[e];
      if (side === 0) {
        if (point.value[e] < model.lower[e] - primalNoise) side = 1;
        else if (point.value[e] > model.upper[e] + primalNoise) side = -1;
      } else if (model.lower[e] !== model.upper[e] && side * point.dual[e] < -dualNoise) side = 0;
      changes += i32(side !== this.side[e]);
      if (apply) this.side[e] = side;
    }
    return changes;
  }

  /** Clears what rounding left: a value a hair from its bound, and a dual a hair on the wrong side of zero. */
  snap(point: Point, noise: f64): void {
    for (let e = 0, model = this.model; e < model.firstCone; e++) {
      if (model.lower[e] !== model.upper[e] && this.side[e] * point.dual[e] < 0) point.dual[e] = 0;
      if (e >= model.variables) continue;
      if (point.value[e] < model.lower[e] + noise) point.value[e] = model.lower[e];
      else if (point.value[e] > model.upper[e] - noise) point.value[e] = model.upper[e];
    }
  }

  /** The ratio test: activates the entry that first meets a bound when values change at rates above `noise`, if any. */
  block(value: Floats, rate: Floats, noise: f64): bool {
    let first = -1;
    for (let e = 0, shortest = Infinity; e < this.model.firstCone; e++) {
      const length = ((rate[e] > 0 ? this.model.upper[e] : this.model.lower[e]) - value[e]) / rate[e];
      if (this.side[e] !== 0 || abs(rate[e]) <= noise || !(length < shortest)) continue;
      shortest = length;
      first = e;
    }
    if (first >= 0) this.side[first] = rate[first] > 0 ? -1 : 1;
    return first >= 0;
  }

  private bound(e: i32): f64 {
    return this.side[e] > 0 ? this.model.lower[e] : this.model.upper[e];
  }
}
