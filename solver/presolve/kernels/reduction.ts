import { Floats, Ints, newFloats, newInts } from "../../linalg/kernels/arrays";
import { Columns } from "../../linalg/kernels/columns";
import { Data } from "../../model/kernels/data";
import { INFINITE_BOUND } from "../../model/tolerances";
import { Trail } from "./trail";

/** A problem part of the way through presolve. The matrices stay as stated, and rules strike out entries. */
export class Reduction {
  readonly stated: Data = this.trail.stated;
  readonly n: i32 = this.stated.A.columns;
  readonly rows: i32 = this.stated.A.rows;
  /** Below zero for an entry that is removed. */
  readonly place: Ints = this.trail.place;
  readonly byRow: Columns = this.stated.A.transposed();
  /** The entries of A that are left in each row; below zero for a row that is quadratic or removed. */
  readonly rowLength: Ints = newInts(this.rows);
  /** By entry, the size of what was taken from its bounds, to tell a conflict from the rounding of that. */
  readonly shiftSize: Floats = newFloats(this.place.length);
  /** The duals of the entries that cannot hold together. */
  readonly conflict: Floats = newFloats(this.place.length);
  hasConflict: bool = false;
  /** A variable takes at most two steps, and a row one. */
  readonly steps: Floats = newFloats(4 * (this.n + this.place.length));
  stepCount: i32 = 0;
  /** Entries removed, and bounds that were made infinite. */
  changes: i32 = 0;

  /** The bounds are by entry. A row's will be less what removed variables contribute through A. */
  constructor(
    readonly trail: Trail,
    readonly lower: Floats,
    readonly upper: Floats,
  ) {
    const start = this.stated.rowQ.start;
    for (let e = 0, i = -this.n; i < this.rows; e++, i++) {
      if (lower[e] <= -INFINITE_BOUND) this.makeInfinite(lower, e);
      if (upper[e] >= INFINITE_BOUND) this.makeInfinite(upper, e);
      if (i < 0) continue;
      this.rowLength[i] = start[i] < start[i + 1] ? -1 : this.byRow.start[i + 1] - this.byRow.start[i];
      if (lower[e] === -Infinity && upper[e] === Infinity) this.removeRow(i);
    }
  }

  record(kind: i32, entry: i32, row: i32, value: f64): void {
    this.steps.setPair(4 * this.stepCount, f64x2(kind, entry));
    this.steps.setPair(4 * this.stepCount++ + 2, f64x2(row, value));
  }

  /** It replaces any conflict that was met before. */
  setConflict(row: i32, dual: f64, target: i32, targetDual: f64): void {
    if (this.hasConflict) this.conflict.clear(this.conflict.length);
    this.hasConflict = true;
    this.conflict[target] = targetDual;
    this.conflict[row] = dual;
  }

  removeRow(i: i32): void {
    this.place[this.n + i] = this.rowLength[i] = -1;
    this.changes++;
  }

  removeVariable(j: i32, at: f64): void {
    const A = this.stated.A;
    this.place[j] = -1;
    this.trail.x[j] = at;
    this.changes++;
    for (let p = A.start[j]; p < A.start[j + 1]; p++) {
      const row = this.n + A.index[p];
      this.lower[row] -= A.value[p] * at;
      this.upper[row] -= A.value[p] * at;
      this.shiftSize[row] += abs(A.value[p] * at);
      this.rowLength[A.index[p]] -= 1;
    }
  }

  /** From position p of the rows on, the first whose variable is left. */
  @inline nextLeft(p: i32): i32 {
    while (this.place[this.byRow.index[p]] < 0) p++;
    return p;
  }

  private makeInfinite(bounds: Floats, e: i32): void {
    if (abs(bounds[e]) < Infinity) this.changes++;
    bounds[e] *= Infinity;
  }
}
