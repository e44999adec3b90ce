import { fromTriplets, type SparseMatrix } from "../linalg/sparse.js";
import type { ProblemData, RowQuadratics } from "../model/problem.js";
import { type Reduction, ROUNDING } from "./reduction.js";

/** Which of the original variables or rows are left: `kept` lists them, and `place` gives each one's new number or −1. */
export interface Numbering {
  readonly kept: Int32Array;
  readonly place: Int32Array;
}

export function renumber(removed: Uint8Array): Numbering {
  const kept = new Int32Array(removed.length);
  const place = new Int32Array(removed.length);
  let count = 0;
  for (let k = 0; k < removed.length; k++) {
    place[k] = removed[k] ? -1 : count;
    if (!removed[k]) kept[count++] = k;
  }
  return { kept: kept.subarray(0, count), place };
}

function gather(values: Float64Array, { kept }: Numbering): Float64Array {
  if (kept.length === values.length) return values;
  const result = new Float64Array(kept.length);
  for (let k = 0; k < kept.length; k++) result[k] = values[kept[k]];
  return result;
}

function submatrix(matrix: SparseMatrix, rows: Numbering, columns: Numbering): SparseMatrix {
  if (rows.kept.length === matrix.rows && columns.kept.length === matrix.columns) return matrix;
  const start = new Int32Array(columns.kept.length + 1);
  const index = new Int32Array(matrix.value.length);
  const value = new Float64Array(matrix.value.length);
  let count = 0;
  for (let k = 0; k < columns.kept.length; k++) {
    for (let p = matrix.start[columns.kept[k]], end = matrix.start[columns.kept[k] + 1]; p < end; p++) {
      const row = rows.place[matrix.index[p]];
      if (row < 0) continue;
      index[count] = row;
      value[count++] = matrix.value[p];
    }
    start[k + 1] = count;
  }
  return {
    rows: rows.kept.length,
    columns: columns.kept.length,
    start,
    index: index.subarray(0, count),
    value: value.subarray(0, count),
  };
}

/** The costs and the constant, with the removed variables' share of the objective folded in. */
function foldObjective({ problem, x }: Reduction, variables: Numbering): { c: Float64Array; constant: number } {
  if (variables.kept.length === x.length) return { c: problem.c, constant: problem.constant };
  const { start, index, value } = problem.Q;
  const c = problem.c.slice();
  let { constant } = problem;
  for (let j = 0; j < x.length; j++) {
    constant += problem.c[j] * x[j];
    for (let p = start[j]; p < start[j + 1]; p++) {
      const i = index[p];
      c[i] += value[p] * x[j];
      c[j] += value[p] * x[i];
      constant += (i === j ? 0.5 : 1) * value[p] * x[i] * x[j];
    }
  }
  return { c: gather(c, variables), constant };
}

type Rows = Pick<ProblemData, "A" | "rowQ" | "rowLower" | "rowUpper">;

/** The rows that are left. A quadratic term with one removed variable turns linear, and with two, constant. */
function foldRows(reduction: Reduction, variables: Numbering, rows: Numbering): Rows {
  const { problem, x } = reduction;
  const from = problem.rowQ;
  const rowLower = gather(reduction.rowLower, rows);
  const rowUpper = gather(reduction.rowUpper, rows);
  const start = new Int32Array(rows.kept.length + 1);
  const i = new Int32Array(from.value.length);
  const j = new Int32Array(from.value.length);
  const value = new Float64Array(from.value.length);
  const linear = { i: [] as number[], j: [] as number[], value: [] as number[] };
  let count = 0;
  for (let r = 0; r < rows.kept.length && from.value.length > 0; r++) {
    let shiftSize = reduction.rowShiftSize[rows.kept[r]];
    let constant = reduction.rowLength[rows.kept[r]] === 0;
    for (let p = from.start[rows.kept[r]]; p < from.start[rows.kept[r] + 1]; p++) {
      const first = variables.place[from.i[p]];
      const second = variables.place[from.j[p]];
      constant &&= first < 0 && second < 0;
      if (first >= 0 && second >= 0) {
        i[count] = first;
        j[count] = second;
        value[count++] = from.value[p];
      } else if (first >= 0 || second >= 0) {
        linear.i.push(r);
        linear.j.push(Math.max(first, second));
        linear.value.push(from.value[p] * (x[from.i[p]] + x[from.j[p]]));
      } else {
        const shift = (from.i[p] === from.j[p] ? 0.5 : 1) * from.value[p] * x[from.i[p]] * x[from.j[p]];
        rowLower[r] -= shift;
        rowUpper[r] -= shift;
        shiftSize += Math.abs(shift);
      }
    }
    // A constant row that is met but for rounding gets room, so that it has an interior and a dual of zero.
    if (constant && Math.max(rowLower[r], -rowUpper[r]) <= ROUNDING * shiftSize) [rowLower[r], rowUpper[r]] = [-1, 1];
    start[r + 1] = count;
  }
  const rowQ: RowQuadratics = {
    start,
    i: i.subarray(0, count),
    j: j.subarray(0, count),
    value: value.subarray(0, count),
  };
  const A = submatrix(problem.A, rows, variables);
  if (linear.value.length === 0) return { A, rowQ, rowLower, rowUpper };
  for (let column = 0; column < A.columns; column++) {
    for (let p = A.start[column]; p < A.start[column + 1]; p++) {
      linear.i.push(A.index[p]);
      linear.j.push(column);
      linear.value.push(A.value[p]);
    }
  }
  return { A: fromTriplets(A.rows, A.columns, linear), rowQ, rowLower, rowUpper };
}

/** Writes out what is left as a problem of its own. */
export function compact(reduction: Reduction, variables: Numbering, rows: Numbering): ProblemData {
  return {
    Q: submatrix(reduction.problem.Q, variables, variables),
    ...foldObjective(reduction, variables),
    ...foldRows(reduction, variables, rows),
    lower: gather(reduction.lower, variables),
    upper: gather(reduction.upper, variables),
  };
}
