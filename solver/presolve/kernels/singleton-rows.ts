import { mergeRow } from "./merge";
import { Reduction } from "./reduction";

/** A row with one variable is a bound on that variable. If that has just been fixed, the row will soon be empty. */
export function removeSingletonRows(reduction: Reduction): void {
  for (let i = 0; i < reduction.rows; i++) {
    if (reduction.rowLength[i] !== 1) continue;
    const p = reduction.nextLeft(reduction.byRow.start[i]);
    const j = reduction.byRow.index[p];
    if (reduction.lower[j] < reduction.upper[j]) mergeRow(reduction, i, j, reduction.byRow.value[p]);
  }
}
