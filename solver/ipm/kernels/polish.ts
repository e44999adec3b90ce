import { Floats } from "../../linalg/kernels/arrays";
import { isEquality } from "./assemble";
import { Model, NewtonMatrix, Point, Residuals, Sides } from "./records";

// `held` is +1 for an entry held at its lower bound, −1 at its upper one, and 0 for one that is free to move.

/** A weight that takes a variable, or with its inverse a row, out of the system. */
const PINNED: f64 = 1e40;

/**
 * A side is active if the last step shrank its slack by a larger factor than its multiplier: Tapia's indicator
 * (El-Bakry, Tapia and Zhang, 1994), which has no units.
 */
export function guessActive(model: Model, sides: Sides, point: Point, matrix: NewtonMatrix, held: Floats): void {
  for (let e = 0; e < model.size; e++) held[e] = isEquality(model, e) ? 1 : 0;
  for (let k = 0; k < sides.count; k++) {
    const e = sides.owner[k];
    if (point.slack[k] * matrix.inverseSlack[k] > point.multiplier[k] * matrix.inverseMultiplier[k]) continue;
    if (held[e] === 0 || point.slack[k] < point.slack[k - 1]) held[e] = sides.sign[k];
  }
}

function heldBound(model: Model, held: Floats, e: i32): f64 {
  return held[e] > 0 ? model.lower[e] : model.upper[e];
}

/** Moves held variables onto their bounds, frees the other rows of their duals, and sets the matching weights. */
export function holdActive(model: Model, held: Floats, point: Point, matrix: NewtonMatrix): void {
  for (let j = 0; j < model.variables; j++) {
    if (held[j] !== 0) point.value[j] = heldBound(model, held, j);
    matrix.diagonal[j] = held[j] !== 0 ? PINNED : 0;
  }
  for (let e = model.variables; e < model.size; e++) {
    if (held[e] === 0) point.dual[e] = 0;
    matrix.diagonal[e] = held[e] !== 0 ? 0 : 1 / PINNED;
  }
}

/** Follows multiplyOut. Gives held variables the duals that make them stationary, and sets up Newton's step for the rest. */
export function activeRightSide(
  model: Model,
  held: Floats,
  point: Point,
  residuals: Residuals,
  rightSide: Floats,
): void {
  for (let j = 0; j < model.variables; j++) {
    const gradient = residuals.quadratic[j] + model.cost[j] - residuals.entry[j];
    point.dual[j] = held[j] !== 0 ? gradient : 0;
    rightSide[j] = held[j] !== 0 ? 0 : -gradient;
  }
  for (let e = model.variables; e < model.size; e++) {
    rightSide[e] = held[e] !== 0 ? heldBound(model, held, e) - point.value[e] : 0;
  }
}

export function takeActiveStep(model: Model, held: Floats, point: Point, solution: Floats): void {
  for (let j = 0; j < model.variables; j++) if (held[j] === 0) point.value[j] += solution[j];
  for (let e = model.variables; e < model.size; e++) if (held[e] !== 0) point.dual[e] -= solution[e];
}

/** Holds each entry that broke a bound, and frees each whose dual has the wrong sign. Returns how many changed. */
export function reviseActive(model: Model, held: Floats, point: Point, primalNoise: f64, dualNoise: f64): i32 {
  let changes = 0;
  for (let e = 0; e < model.size; e++) {
    const before = held[e];
    if (before === 0) {
      if (point.value[e] < model.lower[e] - primalNoise) held[e] = 1;
      else if (point.value[e] > model.upper[e] + primalNoise) held[e] = -1;
    } else if (model.lower[e] !== model.upper[e] && before * point.dual[e] < -dualNoise) held[e] = 0;
    if (held[e] !== before) changes++;
  }
  return changes;
}

/** Clears what rounding left: a value a hair from its bound, and a dual a hair on the wrong side of zero. */
export function snapToBounds(model: Model, held: Floats, point: Point, noise: f64): void {
  for (let e = 0; e < model.size; e++) {
    if (model.lower[e] !== model.upper[e] && held[e] * point.dual[e] < 0) point.dual[e] = 0;
    if (e >= model.variables) continue;
    if (point.value[e] < model.lower[e] + noise) point.value[e] = model.lower[e];
    else if (point.value[e] > model.upper[e] - noise) point.value[e] = model.upper[e];
  }
}
