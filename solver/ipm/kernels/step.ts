import { Floats } from "../../linalg/kernels/arrays";
import { Direction, Model, Point, Residuals, Sides } from "./records";

// Arrays of sides are padded with a zero to whole pairs, which adds nothing to any sum here.

function trialProducts(point: Point, direction: Direction, k: i32, primal: v128, dual: v128): v128 {
  const slope = f64x2.sub(direction.slack.pair(k), f64x2.mul(primal, direction.bend.pair(k)));
  const slack = f64x2.add(point.slack.pair(k), f64x2.mul(primal, slope));
  return f64x2.mul(slack, f64x2.add(point.multiplier.pair(k), f64x2.mul(dual, direction.multiplier.pair(k))));
}

/** The mean of slack × multiplier after steps of these lengths. */
export function meanProduct(sides: Sides, point: Point, direction: Direction, primal: f64, dual: f64): f64 {
  let sum = f64x2.splat(0);
  for (let k = 0, count = sides.count; k < count; k += 2) {
    sum = f64x2.add(sum, trialProducts(point, direction, k, f64x2.splat(primal), f64x2.splat(dual)));
  }
  return (f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)) / sides.count;
}

export function aimAtZero(sides: Sides, point: Point, target: Floats): void {
  for (let k = 0, count = sides.count; k < count; k += 2) {
    target.setPair(k, f64x2.neg(f64x2.mul(point.slack.pair(k), point.multiplier.pair(k))));
  }
}

/** Mehrotra (1992): aim at mu, less `weight` times what the affine direction's second-order terms will add. */
export function aimAtCentre(sides: Sides, point: Point, affine: Direction, mu: f64, weight: f64, target: Floats): void {
  for (let k = 0, count = sides.count; k < count; k += 2) {
    const cross = f64x2.mul(affine.slack.pair(k), affine.multiplier.pair(k));
    const second = f64x2.sub(cross, f64x2.mul(affine.bend.pair(k), point.multiplier.pair(k)));
    const first = f64x2.add(f64x2.splat(mu), affine.target.pair(k));
    target.setPair(k, f64x2.sub(first, f64x2.mul(f64x2.splat(weight), second)));
  }
}

/** Gondzio (1996): move the products that longer steps would leave far from mu back to within a factor of ten. */
export function aimAtOutliers(
  sides: Sides,
  point: Point,
  direction: Direction,
  primal: f64,
  dual: f64,
  mu: f64,
  target: Floats,
): void {
  const low = f64x2.splat(0.1 * mu);
  const high = f64x2.splat(10 * mu);
  for (let k = 0, count = sides.count; k < count; k += 2) {
    const product = trialProducts(point, direction, k, f64x2.splat(primal), f64x2.splat(dual));
    const change = f64x2.sub(f64x2.pmin(high, f64x2.pmax(low, product)), product);
    target.setPair(k, f64x2.add(direction.target.pair(k), f64x2.pmax(f64x2.neg(high), change)));
  }
}

/** Sets the dual of each entry that has sides from their multipliers. */
export function gatherDuals(sides: Sides, point: Point): void {
  const dual = point.dual;
  for (let k = 0, previous = -1, count = sides.count; k < count; k++) {
    const e = sides.owner[k];
    dual[e] = (e === previous ? dual[e] : 0) + sides.sign[k] * point.multiplier[k];
    previous = e;
  }
}

export function advance(model: Model, sides: Sides, point: Point, direction: Direction, primal: f64, dual: f64): void {
  const solution = direction.solution;
  for (let j = 0, n = model.variables; j < n; j++) point.value[j] += primal * solution[j];
  for (let e = model.variables, size = model.size; e < size; e++) point.dual[e] -= dual * solution[e];
  for (let k = 0, count = sides.count; k < count; k++) {
    point.slack[k] += primal * (direction.slack[k] - primal * direction.bend[k]);
    point.multiplier[k] += dual * direction.multiplier[k];
  }
  gatherDuals(sides, point);
}

/** Sets `out` to these shares of the primal and the dual residuals. */
export function shareResiduals(
  model: Model,
  sides: Sides,
  residuals: Residuals,
  primal: f64,
  dual: f64,
  out: Residuals,
): void {
  for (let j = 0, n = model.variables; j < n; j++) out.entry[j] = dual * residuals.entry[j];
  for (let e = model.variables, size = model.size; e < size; e++) out.entry[e] = primal * residuals.entry[e];
  for (let k = 0, count = sides.count; k < count; k++) out.side[k] = primal * residuals.side[k];
}
