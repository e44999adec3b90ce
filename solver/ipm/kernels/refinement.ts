import { Floats } from "../../linalg/kernels/arrays";
import { Model, NewtonMatrix } from "./records";
import { smaller } from "./scalar";
import { SolveError } from "./slots";

/** out = the unshifted Newton matrix times x. */
export function multiply(model: Model, matrix: NewtonMatrix, x: Floats, out: Floats): void {
  const start = model.start;
  const index = model.index;
  const offDiagonal = matrix.offDiagonal;
  for (let e = 0, size = model.size; e < size; e += 2) out.setPair(e, f64x2.mul(matrix.diagonal.pair(e), x.pair(e)));
  for (let j = 0, p = 0, n = model.variables; j < n; j++) {
    const own = x[j];
    let sum = 0.0;
    for (const end = start[j + 1]; p < end; p++) {
      const i = index[p];
      sum += offDiagonal[p] * x[i];
      out[i] += offDiagonal[p] * own;
    }
    out[j] += sum;
  }
}

/** Turns `product` into the residual, and writes its size and its two causes from errors[slot] on, at every second place. */
function splitError(
  matrix: NewtonMatrix,
  rightSide: Floats,
  x: Floats,
  product: Floats,
  from: i32,
  to: i32,
  errors: Floats,
): void {
  let total = 0.0;
  let ofShift = 0.0;
  let ofRounding = 0.0;
  for (let e = from; e < to; e++) {
    const residual = rightSide[e] - product[e];
    const shift = (matrix.shifted[e] - matrix.diagonal[e]) * x[e];
    product[e] = residual;
    if (!(abs(residual) <= total)) total = smaller(Infinity, abs(residual));
    if (abs(shift) > ofShift) ofShift = abs(shift);
    if (abs(residual - shift) > ofRounding) ofRounding = abs(residual - shift);
  }
  errors[SolveError.Variables] = total;
  errors[SolveError.VariableShift] = ofShift;
  errors[SolveError.VariableRounding] = total === Infinity ? total : ofRounding;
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
  splitError(matrix, rightSide, x, residual, 0, model.variables, errors);
  splitError(matrix, rightSide, x, residual, model.variables, model.size, errors.from(SolveError.Rows));
}

function dot(a: Floats, b: Floats, count: i32): f64 {
  let sum = f64x2.splat(0);
  let k = 0;
  for (; k + 1 < count; k += 2) sum = f64x2.add(sum, f64x2.mul(a.pair(k), b.pair(k)));
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1) + (k < count ? a[k] * b[k] : 0);
}

/** The inner product in which the rows' part counts `rowWeight` times as much as the variables'. */
export function weightedDot(model: Model, a: Floats, b: Floats, rowWeight: f64): f64 {
  const n = model.variables;
  return dot(a, b, n) + rowWeight * dot(a.from(n), b.from(n), model.size - n);
}

export function addMultiple(count: i32, target: Floats, factor: f64, source: Floats): void {
  const factors = f64x2.splat(factor);
  let k = 0;
  for (; k + 1 < count; k += 2) target.setPair(k, f64x2.add(target.pair(k), f64x2.mul(factors, source.pair(k))));
  if (k < count) target[k] += factor * source[k];
}

export function largestMagnitude(values: Floats, from: i32, to: i32): f64 {
  let largest = 0.0;
  for (let k = from; k < to; k++) if (abs(values[k]) > largest) largest = abs(values[k]);
  return largest;
}
