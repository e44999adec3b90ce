import { Floats } from "../../linalg/kernels/arrays";
import { addMultiple, setMultiple, sumOf } from "./pairs";
import { Direction, Model, Point, Residuals, Sides } from "./records";

/** The mean of slack × multiplier after steps of these lengths. They are left in `products`. */
export function meanProduct(
  sides: Sides,
  point: Point,
  direction: Direction,
  primal: f64,
  dual: f64,
  products: Floats,
): f64 {
  const slack = point.slack;
  const multiplier = point.multiplier;
  const slackChange = direction.slack;
  const multiplierChange = direction.multiplier;
  const bend = direction.bend;
  const primals = f64x2.splat(primal);
  const duals = f64x2.splat(dual);
  let sum = f64x2.splat(0);
  for (let k = 0, count = sides.count; k < count; k += 2) {
    const slope = f64x2.sub(slackChange.pair(k), f64x2.mul(primals, bend.pair(k)));
    const newSlack = f64x2.add(slack.pair(k), f64x2.mul(primals, slope));
    const product = f64x2.mul(newSlack, f64x2.add(multiplier.pair(k), f64x2.mul(duals, multiplierChange.pair(k))));
    products.setPair(k, product);
    sum = f64x2.add(sum, product);
  }
  return sumOf(sum) / sides.count;
}

export function aimAtZero(sides: Sides, point: Point, target: Floats): void {
  const slack = point.slack;
  const multiplier = point.multiplier;
  for (let k = 0, count = sides.count; k < count; k += 2) {
    target.setPair(k, f64x2.neg(f64x2.mul(slack.pair(k), multiplier.pair(k))));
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
  const before = direction.target;
  const low = f64x2.splat(0.1 * mu);
  const high = f64x2.splat(10 * mu);
  meanProduct(sides, point, direction, primal, dual, target);
  for (let k = 0, count = sides.count; k < count; k += 2) {
    const product = target.pair(k);
    const change = f64x2.sub(f64x2.pmin(high, f64x2.pmax(low, product)), product);
    target.setPair(k, f64x2.add(before.pair(k), f64x2.pmax(f64x2.neg(high), change)));
  }
}

/** Sets the dual of each entry that has sides from their multipliers. */
export function gatherDuals(sides: Sides, point: Point): void {
  const dual = point.dual;
  const owner = sides.owner;
  const sign = sides.sign;
  const multiplier = point.multiplier;
  for (let k = 0, previous = -1, count = sides.count; k < count; k++) {
    const e = owner[k];
    dual[e] = (e === previous ? dual[e] : 0) + sign[k] * multiplier[k];
    previous = e;
  }
}

export function advance(model: Model, sides: Sides, point: Point, direction: Direction, primal: f64, dual: f64): void {
  const n = model.variables;
  addMultiple(n, point.value, primal, direction.solution);
  addMultiple(model.size - n, point.dual.from(n), -dual, direction.solution.from(n));
  // The two nearly cancel where curvature matters, so they are joined before they meet the slack.
  if (model.terms.count > 0) addMultiple(sides.count, direction.slack, -primal, direction.bend);
  addMultiple(sides.count, point.slack, primal, direction.slack);
  addMultiple(sides.count, point.multiplier, dual, direction.multiplier);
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
  const n = model.variables;
  setMultiple(n, out.entry, dual, residuals.entry);
  setMultiple(model.size - n, out.entry.from(n), primal, residuals.entry.from(n));
  setMultiple(sides.count, out.side, primal, residuals.side);
}
