import { Floats } from "../../linalg/kernels/arrays";
import { gatherPair, largerOf } from "./pairs";
import { Direction, NewtonMatrix, Point, Residuals, Sides } from "./records";
import { Reach } from "./slots";

/** A variable's sides take their changes from Δx. */
export function recoverVariableSides(
  sides: Sides,
  point: Point,
  residuals: Residuals,
  matrix: NewtonMatrix,
  direction: Direction,
): void {
  const solution = direction.solution;
  const owner = sides.owner;
  const sign = sides.sign;
  const side = residuals.side;
  const target = direction.target;
  const multiplier = point.multiplier;
  const inverseSlack = matrix.inverseSlack;
  const slackChange = direction.slack;
  const multiplierChange = direction.multiplier;
  for (let k = 0, count = sides.ofVariables; k < count; k += 2) {
    const change = f64x2.add(f64x2.mul(sign.pair(k), gatherPair(solution, owner, k)), side.pair(k));
    const rest = f64x2.sub(target.pair(k), f64x2.mul(multiplier.pair(k), change));
    slackChange.setPair(k, change);
    multiplierChange.setPair(k, f64x2.mul(rest, inverseSlack.pair(k)));
  }
  if (sides.count & 1) slackChange[sides.count] = multiplierChange[sides.count] = 0;
}

/**
 * Follows recoverVariableSides. A row's sides take their changes from Δy, and not from JΔx, whose error a large W would
 * magnify. Of two sides, the one with the larger weight gets what the other leaves of Δy.
 */
export function recoverRowSides(
  sides: Sides,
  point: Point,
  residuals: Residuals,
  matrix: NewtonMatrix,
  rightSide: Floats,
  direction: Direction,
): void {
  const solution = direction.solution;
  const owner = sides.owner;
  const sign = sides.sign;
  const slack = point.slack;
  const multiplier = point.multiplier;
  const inverseSlack = matrix.inverseSlack;
  const inverseMultiplier = matrix.inverseMultiplier;
  const target = direction.target;
  const slackChange = direction.slack;
  const multiplierChange = direction.multiplier;
  for (let k = sides.ofVariables, last = sides.count - 1; k <= last; k++) {
    const e = owner[k];
    let rest = -solution[e];
    let heavy = k;
    if (k < last && owner[k + 1] === e) {
      if (multiplier[k + 1] * inverseSlack[k + 1] > multiplier[k] * inverseSlack[k]) heavy++;
      const light = 2 * k++ + 1 - heavy;
      slackChange[light] = sign[light] * (rightSide[e] + rest * matrix.diagonal[e]) + residuals.side[light];
      multiplierChange[light] = (target[light] - multiplier[light] * slackChange[light]) * inverseSlack[light];
      rest -= sign[light] * multiplierChange[light];
    }
    rest *= sign[heavy];
    multiplierChange[heavy] = rest;
    slackChange[heavy] = (target[heavy] - slack[heavy] * rest) * inverseMultiplier[heavy];
  }
}

/** The longest steps that keep slacks and multipliers positive. */
export function findReach(sides: Sides, matrix: NewtonMatrix, direction: Direction, reach: Floats): void {
  const slackChange = direction.slack;
  const multiplierChange = direction.multiplier;
  const inverseSlack = matrix.inverseSlack;
  const inverseMultiplier = matrix.inverseMultiplier;
  let primal = f64x2.splat(0);
  let dual = f64x2.splat(0);
  for (let k = 0, count = sides.count; k < count; k += 2) {
    primal = f64x2.pmin(primal, f64x2.mul(slackChange.pair(k), inverseSlack.pair(k)));
    dual = f64x2.pmin(dual, f64x2.mul(multiplierChange.pair(k), inverseMultiplier.pair(k)));
  }
  reach[Reach.Primal] = 1 / largerOf(f64x2.abs(primal));
  reach[Reach.Dual] = 1 / largerOf(f64x2.abs(dual));
}

/** The first side whose value a step of this length uses up, or −1. */
export function blockingSide(count: i32, value: Floats, change: Floats, length: f64): i32 {
  const steps = f64x2.splat(-length * (1 + 1e-12));
  for (let k = 0; k < count; k += 2) {
    const blocked = i64x2.bitmask(f64x2.gt(f64x2.mul(steps, change.pair(k)), value.pair(k)));
    if (blocked) return k + (~blocked & 1);
  }
  return -1;
}
