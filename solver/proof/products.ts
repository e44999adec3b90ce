import type { SparseMatrix } from "../linalg/sparse.js";
import type { ProblemData, RowQuadratics } from "../model/problem.js";

/** A vector of sums, and for each the sum of its terms' magnitudes: the yardstick for its error. */
export interface Sums {
  readonly value: Float64Array;
  readonly terms: Float64Array;
}

export function zeroSums(length: number): Sums {
  return { value: new Float64Array(length), terms: new Float64Array(length) };
}

/** Qx, for a Q given by its lower triangle. */
export function symmetricProduct({ columns, start, index, value: entries }: SparseMatrix, x: Float64Array): Sums {
  const { value, terms } = zeroSums(columns);
  for (let j = 0; j < columns; j++) {
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const i = index[p];
      const below = entries[p] * x[j];
      value[i] += below;
      terms[i] += Math.abs(below);
      if (i === j) continue;
      const above = entries[p] * x[i];
      value[j] += above;
      terms[j] += Math.abs(above);
    }
  }
  return { value, terms };
}

export function linearRows({ rows, columns, start, index, value: entries }: SparseMatrix, x: Float64Array): Sums {
  const { value, terms } = zeroSums(rows);
  for (let j = 0; j < columns; j++) {
    if (x[j] === 0) continue;
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const term = entries[p] * x[j];
      value[index[p]] += term;
      terms[index[p]] += Math.abs(term);
    }
  }
  return { value, terms };
}

/** Adds ½ xᵀQᵢx to each row, and returns Σ yᵢ ½ xᵀQᵢx with the size of its terms. */
export function addQuadraticRows(
  { start, i, j, value }: RowQuadratics,
  x: Float64Array,
  y: Float64Array,
  rows: Sums,
): { value: number; terms: number } {
  const weighted = { value: 0, terms: 0 };
  for (let r = 0, p = 0; p < value.length; r++) {
    let sum = 0;
    let terms = 0;
    for (; p < start[r + 1]; p++) {
      const term = (i[p] === j[p] ? 0.5 : 1) * value[p] * x[i[p]] * x[j[p]];
      sum += term;
      terms += Math.abs(term);
    }
    rows.value[r] += sum;
    rows.terms[r] += terms;
    weighted.value += y[r] * sum;
    weighted.terms += Math.abs(y[r]) * terms;
  }
  return weighted;
}

/** The rows' pull on each variable: Σ yᵢ(aᵢ + Qᵢx). */
export function pullOfRows({ A, rowQ }: ProblemData, x: Float64Array, y: Float64Array): Sums {
  const { value, terms } = zeroSums(A.columns);
  const { start, index, value: entries } = A;
  for (let j = 0; j < A.columns; j++) {
    let sum = 0;
    let size = 0;
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const term = entries[p] * y[index[p]];
      sum += term;
      size += Math.abs(term);
    }
    value[j] = sum;
    terms[j] = size;
  }
  for (let r = 0, p = 0; p < rowQ.value.length; r++) {
    for (; p < rowQ.start[r + 1]; p++) {
      const i = rowQ.i[p];
      const j = rowQ.j[p];
      const weight = y[r] * rowQ.value[p];
      value[i] += weight * x[j];
      terms[i] += Math.abs(weight * x[j]);
      if (i === j) continue;
      value[j] += weight * x[i];
      terms[j] += Math.abs(weight * x[i]);
    }
  }
  return { value, terms };
}

/** The largest coefficient of each row, linear or quadratic. */
export function rowSizes({ A, rowQ }: ProblemData): Float64Array {
  const sizes = new Float64Array(A.rows);
  const { index, value } = A;
  for (let p = 0; p < value.length; p++) if (Math.abs(value[p]) > sizes[index[p]]) sizes[index[p]] = Math.abs(value[p]);
  for (let r = 0, p = 0; p < rowQ.value.length; r++) {
    for (; p < rowQ.start[r + 1]; p++) sizes[r] = Math.max(sizes[r], Math.abs(rowQ.value[p]));
  }
  return sizes;
}
