import { emptyMatrix, fromTriplets, TripletList, transpose } from "../linalg/sparse.js";
import { noRowQuadratics, type ProblemData } from "./problem.js";

/**
 * Minimises cᵀx over the directions in the unit box along which nothing curves and no bound is ever met. An optimum
 * below zero is an improving ray of the given problem.
 */
export function recessionProblem(problem: ProblemData): ProblemData {
  const { Q, rowQ, c, A, rowLower, rowUpper, lower, upper, cones } = problem;
  const entries = new TripletList().addMatrix(A);
  let rows = A.rows;
  // Qx = 0, and Qᵢx = 0 for each row that has a bound: an equation for each entry that is not empty.
  const equationOf = new Map<number, number>();
  const add = (i: number, j: number, value: number, isMirror = false): void => {
    const equation = equationOf.get(i) ?? rows++;
    equationOf.set(i, equation);
    entries.add(equation, j, value);
    if (i !== j && !isMirror) add(j, i, value, true);
  };
  for (let j = 0; j < Q.columns; j++) for (let p = Q.start[j]; p < Q.start[j + 1]; p++) add(Q.index[p], j, Q.value[p]);
  for (let row = 0; row < A.rows; row++) {
    if (rowLower[row] === -Infinity && rowUpper[row] === Infinity) continue;
    equationOf.clear();
    for (let p = rowQ.start[row]; p < rowQ.start[row + 1]; p++) add(rowQ.i[p], rowQ.j[p], rowQ.value[p]);
  }
  // A cone with a constant head has no interior here, and only asks that its other rows stay as they are.
  const byRow = cones && transpose(cones.F);
  for (let k = 0, at = 0; byRow && k < cones.sizes.length; at += cones.sizes[k++]) {
    const heads = cones.types[k] === "rotated" ? 2 : 1;
    if (byRow.start[at] < byRow.start[at + 1] && byRow.start[at + heads - 1] < byRow.start[at + heads]) continue;
    for (let e = at + heads; e < at + cones.sizes[k]; e++, rows++) {
      for (let p = byRow.start[e]; p < byRow.start[e + 1]; p++) entries.add(rows, byRow.index[p], byRow.value[p]);
    }
  }
  const rowBounds = (bounds: Float64Array): Float64Array =>
    Float64Array.from({ length: rows }, (_, i) => (i >= A.rows || Number.isFinite(bounds[i]) ? 0 : bounds[i]));
  const box = (bounds: Float64Array): Float64Array =>
    bounds.map((bound) => (Number.isFinite(bound) ? 0 : Math.sign(bound)));
  return {
    Q: emptyMatrix(A.columns, A.columns),
    c,
    constant: 0,
    A: fromTriplets(rows, A.columns, entries),
    rowQ: noRowQuadratics(rows),
    rowLower: rowBounds(rowLower),
    rowUpper: rowBounds(rowUpper),
    lower: box(lower),
    upper: box(upper),
    cones: cones && { ...cones, g: new Float64Array(cones.g.length) },
  };
}
