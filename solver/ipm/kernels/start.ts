import { Point } from "../../kkt/kernels/model";
import { addMultiple, finite, larger, largestMagnitude, smaller } from "../../kkt/kernels/pairs";
import { evaluate } from "../../kkt/kernels/products";
import { Floats, newFloats } from "../../linalg/kernels/arrays";
import { Iterate } from "./iterate";

/** The start need not be exact, so its regularisation is large enough to be safe. */
const REGULARISATION = 1e-8;
/** A slack this many times the size of the point belongs to a bound that should not shape the start. */
const FAR: f64 = 1e2;
/** Scaling has brought values and duals near 1. */
const LEAST_SHIFT: f64 = 0.1;

/** Puts an iterate inside its cones. */
export class Start {
  /** The least eigenvalues of all slacks and multipliers. */
  private readonly slack: Floats = newFloats(i32(this.iterate.degree));
  private readonly multiplier: Floats = newFloats(this.slack.length);

  constructor(private readonly iterate: Iterate) {}

  /** Two least-squares estimates from one factorisation (Mehrotra, 1992, section 7). */
  cold(): void {
    const model = this.iterate.model;
    const system = this.iterate.system;
    const point = this.iterate.point;
    const rightSide = newFloats(model.order);
    // Stay near the bounded value closest to zero and near each cone's apex, and meet the equalities.
    for (let e = 0; e < model.size; e++) {
      const nearest = e < model.firstCone ? larger(model.lower[e], smaller(model.upper[e], 0)) : model.lower[e];
      const weight = finite(model.lower[e]) || finite(model.upper[e]) ? 1.0 : 1e-4;
      system.diagonal[e] = e < model.variables ? weight : model.isEquality(e) ? 0 : -1;
      rightSide[e] = e < model.variables ? weight * nearest : nearest;
    }
    for (let e = model.size; e < model.order; e++) system.diagonal[e] = (e - model.size) & 1 ? -1 : 1;
    system.assemble(point);
    system.factor(REGULARISATION, REGULARISATION);
    system.solve(rightSide, point.value);
    evaluate(model, point);
    // Cancel the objective's gradient with duals that are as small as can be.
    for (let e = 0; e < model.size; e++) rightSide[e] = e < model.variables ? -model.cost[e] - point.quadratic[e] : 0;
    system.solve(rightSide, rightSide);
    addMultiple(model.size, point.dual, -1, rightSide);
    this.estimate();
    this.centre(largestMagnitude(point.value, 0, model.variables));
  }

  /**
   * An earlier optimum, moved towards the centre of the cones (Skajaa, Andersen and Ye, 2013). They move it by a fixed
   * share. Here the slacks move as far as the primal residual asks, and the multipliers as far as the dual one does.
   */
  warm(from: Point): void {
    this.iterate.point.value.assign(from.value);
    this.iterate.point.dual.assign(from.dual);
    this.project(0, 0);
    this.iterate.measure();
    this.project(warmShift(this.iterate.measures.primal), warmShift(this.iterate.measures.dual));
  }

  private project(primalShift: f64, dualShift: f64): void {
    this.estimate();
    for (let k = 0; k < this.slack.length; k++) {
      this.slack[k] = larger(0, this.slack[k]) + primalShift;
      this.multiplier[k] = larger(0, this.multiplier[k]) + dualShift;
    }
    this.shift();
  }

  /** Shifts the estimates until they are positive and balanced. */
  private centre(size: f64): void {
    const slack = this.slack;
    const multiplier = this.multiplier;
    let primalShift = LEAST_SHIFT;
    let dualShift = LEAST_SHIFT;
    for (let k = 0; k < slack.length; k++) {
      primalShift = larger(primalShift, -1.5 * slack[k]);
      dualShift = larger(dualShift, -1.5 * multiplier[k]);
    }
    const far = FAR * (size + primalShift);
    let products = 0.0;
    let slacks = 0.0;
    let multipliers = 0.0;
    for (let k = 0; k < slack.length; k++) {
      const near = smaller(slack[k] + primalShift, far);
      products += near * (multiplier[k] + dualShift);
      slacks += near;
      multipliers += multiplier[k] + dualShift;
    }
    for (let k = 0; k < slack.length; k++) {
      slack[k] += primalShift + (0.5 * products) / multipliers;
      multiplier[k] = (multiplier[k] + (dualShift + (0.5 * products) / slacks)) * smaller(1, far / slack[k]);
    }
    this.shift();
  }

  private estimate(): void {
    this.iterate.point.dual.clear(this.iterate.model.variables);
    evaluate(this.iterate.model, this.iterate.point);
    for (let k = 0, at = 0; k < this.iterate.cones.length; at += this.iterate.cones[k++].degree) {
      this.iterate.cones[k].estimate(this.slack.from(at), this.multiplier.from(at));
    }
  }

  private shift(): void {
    for (let k = 0, at = 0; k < this.iterate.cones.length; at += this.iterate.cones[k++].degree) {
      this.iterate.cones[k].shiftTo(this.slack.from(at), this.multiplier.from(at));
      this.iterate.cones[k].gatherDuals();
    }
  }
}

/** In the scaled problem. Measured on sweeps whose data move by 0.3% to 30%. */
function warmShift(residual: f64): f64 {
  return min(0.3, 1e-3 + 0.2 * residual);
}
