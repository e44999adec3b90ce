import { Floats } from "../../linalg/kernels/arrays";
import { clear } from "./pairs";
import { Direction, Model, Point, Sides } from "./records";
import { larger, smaller } from "./scalar";
import { Reach } from "./slots";

/** A lift adds to the residuals that set the next one, so it must not run away. */
const STEEPEST_LIFT: f64 = 10;

/** The second-order terms of a direction: −Σ ΔyᵢQᵢΔx for each variable, then ½ ΔxᵀQᵢΔx for each row. */
export function secondOrderTerms(model: Model, direction: Direction, out: Floats): void {
  const terms = model.terms;
  const change = direction.solution;
  clear(out, model.size);
  for (let t = 0; t < terms.count; t++) {
    const i = terms.i[t];
    const j = terms.j[t];
    const row = terms.row[t];
    const value = terms.value[t];
    out[row] += value * change[i] * change[j];
    out[i] += change[row] * value * change[j];
    out[j] += change[row] * value * change[i];
  }
}

/** Sets the direction's bend, and shortens its reach to where that takes the share `limit` of a quadratic row's slack. */
export function bendSlacks(
  sides: Sides,
  point: Point,
  direction: Direction,
  secondOrder: Floats,
  limit: f64,
  reach: Floats,
): void {
  reach[Reach.CurvedSide] = -1;
  for (let k = sides.ofVariables; k < sides.count; k++) {
    const bend = larger(0, -sides.sign[k] * secondOrder[sides.owner[k]]);
    direction.bend[k] = bend;
    if (bend === 0) continue;
    const slack = point.slack[k];
    const slope = direction.slack[k];
    const root = sqrt(slope * slope + (4 * bend * slack) / limit);
    const length = slope > 0 ? (limit * (slope + root)) / (2 * bend) : (2 * slack) / (root - slope);
    if (length < reach[Reach.Primal]) {
      reach[Reach.Primal] = length;
      reach[Reach.CurvedSide] = k;
    }
  }
}

/**
 * Follows a step, and raises curved sides' multipliers towards `product` / slack. A multiplier far below that
 * hides the row's curvature from the Newton matrix, and the steps then bounce between its walls.
 */
export function liftMultipliers(sides: Sides, point: Point, direction: Direction, product: f64, step: f64): void {
  for (let k = sides.ofVariables; k < sides.count; k++) {
    if (direction.bend[k] === 0) continue;
    const before = point.multiplier[k] - step * direction.multiplier[k];
    point.multiplier[k] = larger(point.multiplier[k], smaller(product / point.slack[k], STEEPEST_LIFT * before));
    point.dual[sides.owner[k]] = sides.sign[k] * point.multiplier[k];
  }
}
