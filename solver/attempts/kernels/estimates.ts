import { InteriorPoint } from "../../ipm/kernels/interior-point";
import { Iterate } from "../../ipm/kernels/iterate";
import { Point } from "../../kkt/kernels/model";
import { Floats, newFloats } from "../../linalg/kernels/arrays";
import { Vectors } from "../../model/kernels/data";
import { Estimate, Polish } from "../../polish/kernels/polish";

/** Scaling has brought the duals of a regular problem near 1. */
const RUNAWAY_DUAL: f64 = 1e3;

/** What a checkpoint copies out, and back in. */
@unmanaged
export class SavedArrays {
  value!: Floats;
  dual!: Floats;
  slack!: Floats;
  multiplier!: Floats;
  inverseSlack!: Floats;
  inverseMultiplier!: Floats;
  coneSlack!: Floats;
  coneMultiplier!: Floats;
  bestValue!: Floats;
  bestDual!: Floats;
  lastGuess!: Floats;
}

/** Reads the method's iterates as estimates of an optimum and its active set, and keeps the best of them. */
export class Estimates {
  private readonly iterate: Iterate = this.method.iterate;
  readonly polish: Polish = new Polish(this.iterate.system, this.iterate.secondOrder);
  private readonly best: Point = new Point(this.iterate.model.order);
  private readonly lastGuess: Floats = newFloats(this.iterate.model.size);

  constructor(private readonly method: InteriorPoint) {}

  keepAsBest(): void {
    this.best.value.assign(this.iterate.point.value);
    this.best.dual.assign(this.iterate.point.dual);
  }

  vectors(ofBest: bool): Vectors {
    return this.iterate.system.scaled.unscale(ofBest ? this.best : this.iterate.point);
  }

  /** Returns how many entries differ from the last guess. */
  guessActive(): i32 {
    const side = this.polish.active.side;
    this.polish.active.clear();
    this.iterate.bounds.markActive(side);
    let changes = 0;
    for (let e = 0, size = side.length; e < size; e++) changes += i32(side[e] !== this.lastGuess[e]);
    this.lastGuess.assign(side);
    return changes;
  }

  /** A method that has stalled passes on the regularisation that it came to need. */
  current(hasStalled: bool): Estimate {
    const estimate = new Estimate(this.iterate.point, this.iterate.measures.primalSize, this.iterate.measures.dualSize);
    if (hasStalled) estimate.regularisation = this.method.save().regularisation;
    return estimate;
  }

  /**
   * A quadratic row with no interior has no dual: the method's runs away. Given a fixed one instead, the row is a penalty,
   * and both its violation and the gap shrink as the dual grows, until rounding takes over.
   */
  penalised(weight: f64): Estimate | null {
    const dual = this.iterate.point.dual;
    const estimate = new Estimate(this.iterate.point, this.iterate.measures.primalSize, weight);
    for (let t = 0, terms = this.iterate.model.terms, most = RUNAWAY_DUAL; t < terms.count; t++) {
      if (!(abs(dual[terms.row[t]]) > most)) continue;
      most = abs(dual[terms.row[t]]);
      estimate.penalised = terms.row[t];
      estimate.penalty = copysign(weight, dual[terms.row[t]]);
    }
    return estimate.penalised < 0 ? null : estimate;
  }

  arrays(): SavedArrays {
    const bounds = this.iterate.bounds;
    return {
      value: this.iterate.point.value,
      dual: this.iterate.point.dual,
      slack: bounds.slack,
      multiplier: bounds.multiplier,
      inverseSlack: bounds.inverseSlack,
      inverseMultiplier: bounds.inverseMultiplier,
      coneSlack: this.iterate.secondOrder.slack,
      coneMultiplier: this.iterate.secondOrder.multiplier,
      bestValue: this.best.value,
      bestDual: this.best.dual,
      lastGuess: this.lastGuess,
    };
  }
}
