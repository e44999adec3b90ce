import { Floats } from "../../linalg/kernels/arrays";
import { clear, setMultiple } from "./pairs";
import { Model, NewtonMatrix, Point, Residuals, Sides } from "./records";

// With W = Σ multiplier / slack over an entry's sides, H = Q − Σ yᵢQᵢ and J the rows' gradients, the system is
//
//   [ H + W    Jᵀ  ] [  Δx ]   [ push − stationarity error             ]
//   [   J    −1/W  ] [ −Δy ] = [ push / W, or − an equality row's error ]
//
// where an entry's push is Σ sign × (target − multiplier × the side's error) / slack.

/** Sets diagonal to W. */
export function weighSides(model: Model, sides: Sides, point: Point, matrix: NewtonMatrix): void {
  const weight = matrix.diagonal;
  const owner = sides.owner;
  const one = f64x2.splat(1);
  clear(weight, model.size);
  for (let k = 0, count = sides.count; k < count; k += 2) {
    const inverseSlack = f64x2.div(one, point.slack.pair(k));
    const multiplier = point.multiplier.pair(k);
    const own = f64x2.mul(multiplier, inverseSlack);
    matrix.inverseSlack.setPair(k, inverseSlack);
    matrix.inverseMultiplier.setPair(k, f64x2.div(one, multiplier));
    weight[owner[k]] += f64x2.extract_lane(own, 0);
    if (k + 1 < count) weight[owner[k + 1]] += f64x2.extract_lane(own, 1);
  }
}

/** Turns a diagonal that holds W, with 0 for an equality row, into the whole matrix at the point. */
export function completeMatrix(model: Model, point: Point, matrix: NewtonMatrix): void {
  const diagonal = matrix.diagonal;
  const ofQ = model.diagonal;
  for (let j = 0, n = model.variables; j < n; j += 2) diagonal.setPair(j, f64x2.add(diagonal.pair(j), ofQ.pair(j)));
  for (let e = model.variables, size = model.size; e < size; e++) if (diagonal[e] !== 0) diagonal[e] = -1 / diagonal[e];
  const terms = model.terms;
  if (terms.count === 0) return;
  const offDiagonal = matrix.offDiagonal;
  setMultiple(model.start[model.size], offDiagonal, 1, model.coefficient);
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
  const n = model.variables;
  // The relative part keeps a large, singular Hessian from losing its shift to rounding.
  const grown = f64x2.splat(1 + 4e-16);
  const up = f64x2.splat(variableShift);
  const down = f64x2.splat(rowShift);
  let e = 0;
  for (; e < n; e += 2) shifted.setPair(e, f64x2.add(f64x2.mul(diagonal.pair(e), grown), up));
  if (e > n) shifted[n] = diagonal[n] - rowShift;
  for (const size = model.size; e < size; e += 2) shifted.setPair(e, f64x2.sub(diagonal.pair(e), down));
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
  const n = model.variables;
  const owner = sides.owner;
  const sign = sides.sign;
  const multiplier = point.multiplier;
  const side = residuals.side;
  const inverseSlack = matrix.inverseSlack;
  const diagonal = matrix.diagonal;
  setMultiple(model.size, rightSide, -1, residuals.entry);
  for (let k = 0, count = sides.count; k < count; k += 2) {
    const wanted = f64x2.sub(target.pair(k), f64x2.mul(multiplier.pair(k), side.pair(k)));
    const push = f64x2.mul(f64x2.mul(sign.pair(k), wanted), inverseSlack.pair(k));
    const first = owner[k];
    rightSide[first] += f64x2.extract_lane(push, 0) * (first < n ? 1 : -diagonal[first]);
    if (k + 1 === count) break;
    const second = owner[k + 1];
    rightSide[second] += f64x2.extract_lane(push, 1) * (second < n ? 1 : -diagonal[second]);
  }
}
