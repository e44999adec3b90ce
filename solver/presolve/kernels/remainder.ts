import { accumulate, Floats, Ints } from "../../linalg/kernels/arrays";
import { Columns } from "../../linalg/kernels/columns";

/** What is left of a problem. The matrices stay as stated; rules strike out rows and variables. */
@unmanaged
export class Remainder {
  A!: Columns;
  /** Column i of this is row i of A. */
  byRow!: Columns;
  Q!: Columns;
  /** Row i is linear if its terms start where those of row i + 1 do. */
  termStart!: Ints;
  lower!: Floats;
  upper!: Floats;
  /** Less what removed variables contribute through A. */
  rowLower!: Floats;
  rowUpper!: Floats;
  /** The size of those contributions, to tell a conflict from their rounding. */
  rowShiftSize!: Floats;
  /** The values of removed variables; zero for the rest. */
  x!: Floats;
  variableRemoved!: Ints;
  rowRemoved!: Ints;
  /** Entries of A that are left in each row. */
  rowLength!: Ints;

  /** Whether the row is still there, is linear, and ties at least two variables. */
  @inline
  isLongLinearRow(i: i32): bool {
    return this.rowLength[i] > 1 && !this.rowRemoved[i] && this.termStart[i] === this.termStart[i + 1];
  }
}

/** Fills in byRow and rowLength. */
export function listRows(remainder: Remainder): void {
  const A = remainder.A;
  const byRow = remainder.byRow;
  const length = remainder.rowLength;
  for (let p = 0, end = A.start[A.columns]; p < end; p++) byRow.start[A.index[p] + 1] += 1;
  accumulate(byRow.start, byRow.columns);
  for (let j = 0, p = 0; j < A.columns; j++) {
    for (const end = A.start[j + 1]; p < end; p++) {
      const i = A.index[p];
      const q = byRow.start[i] + length[i];
      byRow.index[q] = j;
      byRow.value[q] = A.value[p];
      length[i] += 1;
    }
  }
}

/** The place in byRow of the first entry of row i that is left. */
export function firstEntry(remainder: Remainder, i: i32): i32 {
  let p = remainder.byRow.start[i];
  while (remainder.variableRemoved[remainder.byRow.index[p]]) p++;
  return p;
}

export function fixVariable(remainder: Remainder, j: i32, value: f64): void {
  const A = remainder.A;
  remainder.variableRemoved[j] = 1;
  remainder.x[j] = value;
  for (let p = A.start[j]; p < A.start[j + 1]; p++) {
    const i = A.index[p];
    const shift = A.value[p] * value;
    remainder.rowLower[i] -= shift;
    remainder.rowUpper[i] -= shift;
    remainder.rowShiftSize[i] += abs(shift);
    remainder.rowLength[i] -= 1;
  }
}

export function clearHuge(count: i32, lower: Floats, upper: Floats, huge: f64): void {
  for (let k = 0; k < count; k++) {
    if (lower[k] <= -huge) lower[k] = -Infinity;
    if (upper[k] >= huge) upper[k] = Infinity;
  }
}
