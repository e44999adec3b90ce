import { fromTriplets, type SparseMatrix, TripletList } from "../linalg/sparse.js";
import type { ProblemData } from "../model/problem.js";
import type { Numbering } from "./compact.js";
import { type Reduction, ROUNDING } from "./reduction.js";

/**
 * The quadratic parts of the rows that are left, and their linear parts `A` completed: a term with one removed variable
 * turns linear. One with two is a constant, and moves the row's bounds in the Remainder.
 */
export function foldQuadraticRows(
  { problem, remainder }: Reduction,
  A: SparseMatrix,
  variables: Numbering,
  rows: Numbering,
): Pick<ProblemData, "A" | "rowQ"> {
  const from = problem.rowQ;
  if (A === problem.A) return { A, rowQ: from };
  const { x, rowLower, rowUpper } = remainder;
  const start = new Int32Array(rows.count + 1);
  const i = new Int32Array(from.value.length);
  const j = new Int32Array(from.value.length);
  const value = new Float64Array(from.value.length);
  const linear = new TripletList();
  let count = 0;
  for (let r = 0; r < rowLower.length; r++) {
    if (rows.place[r] < 0) continue;
    let shiftSize = remainder.rowShiftSize[r];
    let constant = remainder.rowLength[r] === 0;
    for (let p = from.start[r]; p < from.start[r + 1]; p++) {
      const first = variables.place[from.i[p]];
      const second = variables.place[from.j[p]];
      constant &&= first < 0 && second < 0;
      if (first >= 0 && second >= 0) {
        i[count] = first;
        j[count] = second;
        value[count++] = from.value[p];
      } else if (first >= 0 || second >= 0) {
        linear.add(rows.place[r], Math.max(first, second), from.value[p] * (x[from.i[p]] + x[from.j[p]]));
      } else {
        const shift = (from.i[p] === from.j[p] ? 0.5 : 1) * from.value[p] * x[from.i[p]] * x[from.j[p]];
        rowLower[r] -= shift;
        rowUpper[r] -= shift;
        shiftSize += Math.abs(shift);
      }
    }
    // A constant row that is met but for rounding gets room, so that it has an interior and a dual of zero.
    if (constant && Math.max(rowLower[r], -rowUpper[r]) <= ROUNDING * shiftSize) [rowLower[r], rowUpper[r]] = [-1, 1];
    start[rows.place[r] + 1] = count;
  }
  const rowQ = { start, i: i.subarray(0, count), j: j.subarray(0, count), value: value.subarray(0, count) };
  if (linear.value.length === 0) return { A, rowQ };
  return { A: fromTriplets(A.rows, A.columns, linear.addMatrix(A)), rowQ };
}
