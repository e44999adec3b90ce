import { Floats } from "../../linalg/kernels/arrays";
import { isEquality } from "./assemble";
import { Model, NewtonMatrix, Point, Residuals, Sides } from "./records";
import { finite, larger, smaller } from "./scalar";
import { gatherDuals } from "./step";

/** A slack this many times the size of the point belongs to a bound that should not shape the start. */
const FAR: f64 = 1e2;
/** Scaling has brought values and duals near 1. */
const LEAST_SHIFT: f64 = 0.1;

/** Sets up: stay near the bounded value closest to zero, and meet the equalities. */
export function aimNearZero(model: Model, matrix: NewtonMatrix, rightSide: Floats): void {
  for (let e = 0; e < model.size; e++) {
    const free = !finite(model.lower[e]) && !finite(model.upper[e]);
    const own = isEquality(model, e) ? 0 : free ? 1e-4 : 1.0;
    const nearest = larger(model.lower[e], smaller(model.upper[e], 0));
    matrix.diagonal[e] = own;
    rightSide[e] = e < model.variables ? own * nearest : nearest;
  }
}

/** Sets up: cancel the objective's gradient with duals that are as small as can be. */
export function aimAtGradient(model: Model, residuals: Residuals, rightSide: Floats): void {
  for (let e = 0; e < model.size; e++) rightSide[e] = e < model.variables ? -model.cost[e] - residuals.quadratic[e] : 0;
}

/** Mehrotra (1992), section 7: shift the estimated slacks and multipliers until they are positive and balanced. */
export function centreStart(
  model: Model,
  sides: Sides,
  point: Point,
  residuals: Residuals,
  size: f64,
  margin: f64,
): void {
  const slack = point.slack;
  const multiplier = point.multiplier;
  let primalShift = 0.0;
  let dualShift = 0.0;
  for (let k = 0; k < sides.count; k++) {
    const e = sides.owner[k];
    const dual = e < model.variables ? residuals.quadratic[e] + model.cost[e] - residuals.entry[e] : point.dual[e];
    const boxed = finite(model.lower[e]) && finite(model.upper[e]);
    slack[k] = sides.sign[k] * point.value[e] - sides.bound[k];
    multiplier[k] = boxed ? larger(0, sides.sign[k] * dual) : sides.sign[k] * dual;
    primalShift = larger(primalShift, -1.5 * slack[k]);
    dualShift = larger(dualShift, -1.5 * multiplier[k]);
  }
  primalShift = larger(primalShift, LEAST_SHIFT);
  dualShift = larger(dualShift, LEAST_SHIFT);
  const far = FAR * (size + primalShift);
  let products = 0.0;
  let slacks = 0.0;
  let multipliers = 0.0;
  for (let k = 0; k < sides.count; k++) {
    const near = smaller(slack[k] + primalShift, far);
    products += near * (multiplier[k] + dualShift);
    slacks += near;
    multipliers += multiplier[k] + dualShift;
  }
  primalShift = margin * (primalShift + (0.5 * products) / multipliers);
  dualShift = margin * (dualShift + (0.5 * products) / slacks);
  for (let k = 0; k < sides.count; k++) {
    slack[k] += primalShift;
    multiplier[k] = (multiplier[k] + dualShift) * smaller(1, (margin * far) / slack[k]);
  }
  gatherDuals(sides, point);
}
