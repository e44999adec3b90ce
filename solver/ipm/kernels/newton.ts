import { Floats } from "../../linalg/kernels/arrays";
import { Direction, Model, NewtonMatrix, Point, Residuals, Sides } from "./records";
import { Reach } from "./slots";

// With W = Σ multiplier / slack over an entry's sides, H = Q − Σ yᵢQᵢ and J the rows' gradients, the system is
//
//   [ H + W    Jᵀ  ] [  Δx ]   [ push − stationarity error             ]
//   [   J    −1/W  ] [ −Δy ] = [ push / W, or − an equality row's error ]

/** Sets diagonal to W. */
export function weighSides(model: Model, sides: Sides, point: Point, matrix: NewtonMatrix): void {
  const weight = matrix.diagonal;
  const inverseSlack = matrix.inverseSlack;
  const one = f64x2.splat(1);
  memory.fill(changetype<usize>(weight), 0, (model.size as usize) << 3);
  for (let k = 0, count = sides.count; k < count; k += 2) {
    inverseSlack.setPair(k, f64x2.div(one, point.slack.pair(k)));
    matrix.inverseMultiplier.setPair(k, f64x2.div(one, point.multiplier.pair(k)));
  }
  for (let k = 0, count = sides.count; k < count; k++) weight[sides.owner[k]] += point.multiplier[k] * inverseSlack[k];
}

/** Turns a diagonal that holds W, with 0 for an equality row, into the whole matrix at the point. */
export function completeMatrix(model: Model, point: Point, matrix: NewtonMatrix): void {
  const diagonal = matrix.diagonal;
  for (let j = 0, n = model.variables; j < n; j++) diagonal[j] += model.diagonal[j];
  for (let e = model.variables, size = model.size; e < size; e++) if (diagonal[e] !== 0) diagonal[e] = -1 / diagonal[e];
  const terms = model.terms;
  if (terms.count === 0) return;
  const offDiagonal = matrix.offDiagonal;
  memory.copy(
    changetype<usize>(offDiagonal),
    changetype<usize>(model.coefficient),
    (model.start[model.size] as usize) << 3,
  );
  for (let t = 0; t < terms.count; t++) {
    const i = terms.i[t];
    const j = terms.j[t];
    const value = terms.value[t];
    const curvature = -point.dual[terms.row[t]] * value;
    if (i === j) diagonal[i] += 2 * curvature;
    else offDiagonal[terms.hessianSlot[t]] += curvature;
    offDiagonal[terms.slotOfI[t]] += value * point.value[j];
    offDiagonal[terms.slotOfJ[t]] += value * point.value[i];
  }
}

export function shiftDiagonal(model: Model, matrix: NewtonMatrix, variableShift: f64, rowShift: f64): void {
  const diagonal = matrix.diagonal;
  const shifted = matrix.shifted;
  // The relative part keeps a large, singular Hessian from losing its shift to rounding.
  for (let j = 0, n = model.variables; j < n; j++) shifted[j] = diagonal[j] * (1 + 4e-16) + variableShift;
  for (let e = model.variables, size = model.size; e < size; e++) shifted[e] = diagonal[e] - rowShift;
}

export function buildRightSide(
  model: Model,
  sides: Sides,
  point: Point,
  residuals: Residuals,
  matrix: NewtonMatrix,
  target: Floats,
  rightSide: Floats,
): void {
  const push = rightSide;
  const entry = residuals.entry;
  const owner = sides.owner;
  const sign = sides.sign;
  const multiplier = point.multiplier;
  const side = residuals.side;
  const inverseSlack = matrix.inverseSlack;
  const diagonal = matrix.diagonal;
  memory.fill(changetype<usize>(push), 0, (model.size as usize) << 3);
  for (let k = 0, count = sides.count; k < count; k++) {
    push[owner[k]] += sign[k] * (target[k] - multiplier[k] * side[k]) * inverseSlack[k];
  }
  for (let j = 0, n = model.variables; j < n; j++) rightSide[j] = push[j] - entry[j];
  for (let e = model.variables, size = model.size; e < size; e++) rightSide[e] = -push[e] * diagonal[e] - entry[e];
}

/**
 * A row's sides take their changes from Δy, and not from JΔx, whose error a large W would magnify. Of two sides, the
 * one with the larger weight gets what the other leaves of Δy. Returns the number of the first row side.
 */
function recoverRowSides(
  model: Model,
  sides: Sides,
  point: Point,
  residuals: Residuals,
  matrix: NewtonMatrix,
  rightSide: Floats,
  direction: Direction,
): i32 {
  const owner = sides.owner;
  const sign = sides.sign;
  const multiplier = point.multiplier;
  const inverseSlack = matrix.inverseSlack;
  const target = direction.target;
  let k = sides.count - 1;
  for (; k >= 0 && owner[k] >= model.variables; k--) {
    const e = owner[k];
    let rest = -direction.solution[e];
    let heavy = k;
    if (k > 0 && owner[k - 1] === e) {
      k--;
      if (multiplier[k] * inverseSlack[k] > multiplier[k + 1] * inverseSlack[k + 1]) heavy = k;
      const light = 2 * k + 1 - heavy;
      direction.slack[light] = sign[light] * (rightSide[e] + rest * matrix.diagonal[e]) + residuals.side[light];
      direction.multiplier[light] = (target[light] - multiplier[light] * direction.slack[light]) * inverseSlack[light];
      rest -= sign[light] * direction.multiplier[light];
    }
    direction.multiplier[heavy] = sign[heavy] * rest;
    direction.slack[heavy] =
      (target[heavy] - point.slack[heavy] * sign[heavy] * rest) * matrix.inverseMultiplier[heavy];
  }
  return k + 1;
}

/** Finds the changes in slacks and multipliers from the system's solution, and how far they can be followed. */
export function recoverSides(
  model: Model,
  sides: Sides,
  point: Point,
  residuals: Residuals,
  matrix: NewtonMatrix,
  rightSide: Floats,
  direction: Direction,
  reach: Floats,
): void {
  const solution = direction.solution;
  const owner = sides.owner;
  const sign = sides.sign;
  const side = residuals.side;
  const target = direction.target;
  const multiplier = point.multiplier;
  const slackChange = direction.slack;
  const multiplierChange = direction.multiplier;
  const inverseSlack = matrix.inverseSlack;
  const firstOfRows = recoverRowSides(model, sides, point, residuals, matrix, rightSide, direction);
  for (let k = 0; k < firstOfRows; k++) {
    const change = sign[k] * solution[owner[k]] + side[k];
    slackChange[k] = change;
    multiplierChange[k] = (target[k] - multiplier[k] * change) * inverseSlack[k];
  }
  findReach(sides.count, slackChange, inverseSlack, reach);
  findReach(sides.count, multiplierChange, matrix.inverseMultiplier, reach.from(Reach.Dual));
}

/** The longest step that keeps positive values positive, and the one that sets it. */
function findReach(count: i32, change: Floats, inverse: Floats, reach: Floats): void {
  let steepest = 0.0;
  let blocking = -1;
  for (let k = 0; k < count; k++) {
    const rate = change[k] * inverse[k];
    if (rate < steepest) {
      steepest = rate;
      blocking = k;
    }
  }
  reach[Reach.Primal] = 1 / abs(steepest);
  reach[Reach.PrimalSide] = blocking;
}
