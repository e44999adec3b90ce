import { type Reduction, ROUNDING } from "./reduction.js";

/** A row with no variables says nothing unless it is a conflict. Its dual stays zero. */
export function removeEmptyRows(reduction: Reduction): boolean {
  const { rowLower, rowUpper, rowRemoved, rowLength } = reduction;
  let changed = false;
  for (let i = 0; i < rowLower.length && !reduction.conflict; i++) {
    if (rowLength[i] > 0 || !reduction.isLinearRow(i)) continue;
    const noise = ROUNDING * reduction.rowShiftSize[i];
    if (rowLower[i] > noise) reduction.conflict = [[i, 1]];
    else if (rowUpper[i] < -noise) reduction.conflict = [[i, -1]];
    else rowRemoved[i] = 1;
    changed = true;
  }
  return changed;
}
