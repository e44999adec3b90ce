import { type Reduction, ROUNDING } from "./reduction.js";

/** A row with no variables says nothing unless it is a conflict. Its dual stays zero. */
export function removeEmptyRows(reduction: Reduction): boolean {
  const { rowLower, rowUpper, rowRemoved, rowShiftSize } = reduction.remainder;
  return reduction.applyToRowsOfLength(0, (i) => {
    const noise = ROUNDING * rowShiftSize[i];
    if (rowLower[i] > noise) reduction.conflict = [[i, 1]];
    else if (rowUpper[i] < -noise) reduction.conflict = [[i, -1]];
    else rowRemoved[i] = 1;
  });
}
