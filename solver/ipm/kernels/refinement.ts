import { Floats } from "../../linalg/kernels/arrays";
import { largerOf, maskFor, sumOf } from "./pairs";
import { Model, NewtonMatrix } from "./records";
import { SolveError } from "./slots";

/** out = the unshifted Newton matrix times x. */
export function multiply(model: Model, matrix: NewtonMatrix, x: Floats, out: Floats): void {
  const start = model.start;
  const index = model.index;
  const diagonal = matrix.diagonal;
  const offDiagonal = matrix.offDiagonal;
  for (let e = 0, size = model.size; e < size; e += 2) out.setPair(e, f64x2.mul(diagonal.pair(e), x.pair(e)));
  for (let j = 0, p = 0, n = model.variables; j < n; j++) {
    const own = x[j];
    let sum = 0.0;
    for (const end = start[j + 1]; p < end; p++) {
      const i = index[p];
      const entry = offDiagonal[p];
      sum += entry * x[i];
      out[i] += entry * own;
    }
    out[j] += sum;
  }
}

/** Writes the size of one block's residual and of its two causes, at every second place of `errors`. */
function splitError(matrix: NewtonMatrix, x: Floats, residual: Floats, from: i32, to: i32, errors: Floats): void {
  const shifted = matrix.shifted;
  const diagonal = matrix.diagonal;
  let sum = f64x2.splat(0);
  let total = sum;
  let ofShift = sum;
  let ofRounding = sum;
  for (let e = from; e < to; e += 2) {
    const mask = maskFor(to - e);
    const own = v128.and(mask, residual.pair(e));
    const shift = v128.and(mask, f64x2.mul(f64x2.sub(shifted.pair(e), diagonal.pair(e)), x.pair(e)));
    sum = f64x2.add(sum, f64x2.abs(own));
    total = f64x2.pmax(total, f64x2.abs(own));
    ofShift = f64x2.pmax(ofShift, f64x2.abs(shift));
    ofRounding = f64x2.pmax(ofRounding, f64x2.abs(f64x2.sub(own, shift)));
  }
  // Only the sum notices a NaN.
  const sound = sumOf(sum) < Infinity;
  errors[SolveError.Variables] = sound ? largerOf(total) : Infinity;
  errors[SolveError.VariableShift] = largerOf(ofShift);
  errors[SolveError.VariableRounding] = sound ? largerOf(ofRounding) : Infinity;
}

export function solveResidual(
  model: Model,
  matrix: NewtonMatrix,
  rightSide: Floats,
  x: Floats,
  residual: Floats,
  errors: Floats,
): void {
  multiply(model, matrix, x, residual);
  for (let e = 0, size = model.size; e < size; e += 2)
    residual.setPair(e, f64x2.sub(rightSide.pair(e), residual.pair(e)));
  splitError(matrix, x, residual, 0, model.variables, errors);
  splitError(matrix, x, residual, model.variables, model.size, errors.from(SolveError.Rows));
}

function dot(a: Floats, b: Floats, count: i32): f64 {
  let sum = f64x2.splat(0);
  let k = 0;
  for (; k + 1 < count; k += 2) sum = f64x2.add(sum, f64x2.mul(a.pair(k), b.pair(k)));
  return sumOf(sum) + (k < count ? a[k] * b[k] : 0);
}

/** The inner product in which the rows' part counts `rowWeight` times as much as the variables'. */
export function weightedDot(model: Model, a: Floats, b: Floats, rowWeight: f64): f64 {
  const n = model.variables;
  return dot(a, b, n) + rowWeight * dot(a.from(n), b.from(n), model.size - n);
}
