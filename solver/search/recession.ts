import { emptyMatrix, fromTriplets } from "../linalg/sparse.js";
import { noRowQuadratics, type ProblemData } from "../model/problem.js";

/**
 * Minimises cᵀx over the directions in the unit box along which nothing curves and no bound is ever met. An optimum
 * below zero is an improving ray of the given problem.
 */
export function recessionProblem({ Q, c, A, rowQ, rowLower, rowUpper, lower, upper }: ProblemData): ProblemData {
  const entries = { i: [] as number[], j: [] as number[], value: [] as number[] };
  const add = (row: number, column: number, value: number): void => {
    entries.i.push(row);
    entries.j.push(column);
    entries.value.push(value);
  };
  let rows = A.rows;
  /** For the matrix being added, the row that holds each entry of its product with x. */
  const rowOf = new Map<number, number>();
  const addToProduct = (at: number, column: number, value: number): void => {
    if (!rowOf.has(at)) rowOf.set(at, rows++);
    add(rowOf.get(at) as number, column, value);
  };
  const addSymmetric = (i: number, j: number, value: number): void => {
    addToProduct(i, j, value);
    if (i !== j) addToProduct(j, i, value);
  };
  for (let j = 0; j < A.columns; j++) {
    for (let p = A.start[j]; p < A.start[j + 1]; p++) add(A.index[p], j, A.value[p]);
    for (let p = Q.start[j]; p < Q.start[j + 1]; p++) addSymmetric(Q.index[p], j, Q.value[p]);
  }
  for (let r = 0; r < A.rows; r++) {
    rowOf.clear();
    for (let p = rowQ.start[r]; p < rowQ.start[r + 1]; p++) addSymmetric(rowQ.i[p], rowQ.j[p], rowQ.value[p]);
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
  };
}
