import { Floats, Ints } from "../../linalg/kernels/arrays";
import { Columns } from "../../linalg/kernels/columns";

/** A vector of sums, and for each the sum of its terms' magnitudes: the yardstick for its error. */
@unmanaged
export class Sums {
  value!: Floats;
  terms!: Floats;

  @inline
  add(at: i32, term: f64): void {
    this.value[at] += term;
    this.terms[at] += abs(term);
  }
}

/** The lower triangles of the rows' Qᵢ. */
@unmanaged
export class Triangles {
  count!: i32;
  start!: Ints;
  i!: Ints;
  j!: Ints;
  value!: Floats;
}

/** Qx, for a Q given by its lower triangle. */
export function addSymmetricProduct(Q: Columns, x: Floats, sums: Sums): void {
  for (let j = 0, p = 0; j < Q.columns; j++) {
    for (const end = Q.start[j + 1]; p < end; p++) {
      const i = Q.index[p];
      sums.add(i, Q.value[p] * x[j]);
      if (i !== j) sums.add(j, Q.value[p] * x[i]);
    }
  }
}

export function addLinearRows(A: Columns, x: Floats, rows: Sums): void {
  for (let j = 0; j < A.columns; j++) {
    if (x[j] === 0) continue;
    for (let p = A.start[j], end = A.start[j + 1]; p < end; p++) rows.add(A.index[p], A.value[p] * x[j]);
  }
}

/** Adds ½ xᵀQᵢx to each row, and yᵢ times that to the one entry of `weighted`. */
export function addQuadraticRows(rowQ: Triangles, x: Floats, y: Floats, rows: Sums, weighted: Sums): void {
  for (let r = 0, p = 0; p < rowQ.count; r++) {
    for (const end = rowQ.start[r + 1]; p < end; p++) {
      const term = (rowQ.i[p] === rowQ.j[p] ? 0.5 : 1) * rowQ.value[p] * x[rowQ.i[p]] * x[rowQ.j[p]];
      rows.add(r, term);
      weighted.add(0, y[r] * term);
    }
  }
}

/** Σ yᵢaᵢ. */
export function addLinearPull(A: Columns, y: Floats, pull: Sums): void {
  for (let j = 0, p = 0; j < A.columns; j++) {
    for (const end = A.start[j + 1]; p < end; p++) pull.add(j, A.value[p] * y[A.index[p]]);
  }
}

/** Σ yᵢQᵢx. */
export function addCurvedPull(rowQ: Triangles, x: Floats, y: Floats, pull: Sums): void {
  for (let r = 0, p = 0; p < rowQ.count; r++) {
    for (const end = rowQ.start[r + 1]; p < end; p++) {
      const weight = y[r] * rowQ.value[p];
      pull.add(rowQ.i[p], weight * x[rowQ.j[p]]);
      if (rowQ.i[p] !== rowQ.j[p]) pull.add(rowQ.j[p], weight * x[rowQ.i[p]]);
    }
  }
}

/** The largest coefficient of each row, linear or quadratic. */
export function sizeRows(A: Columns, rowQ: Triangles, sizes: Floats): void {
  for (let p = 0, end = A.start[A.columns]; p < end; p++) {
    if (abs(A.value[p]) > sizes[A.index[p]]) sizes[A.index[p]] = abs(A.value[p]);
  }
  for (let r = 0, p = 0; p < rowQ.count; r++) {
    for (const end = rowQ.start[r + 1]; p < end; p++) sizes[r] = max(sizes[r], abs(rowQ.value[p]));
  }
}
