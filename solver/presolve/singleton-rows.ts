import type { Reduction } from "./reduction.js";
import { tighten } from "./tighten.js";

/** A row with one variable is a bound on that variable. */
export function removeSingletonRows(reduction: Reduction): boolean {
  const { byRow, rowLength, lower, upper } = reduction;
  let changed = false;
  for (let i = 0; i < rowLength.length && !reduction.conflict; i++) {
    if (rowLength[i] !== 1 || !reduction.isLinearRow(i)) continue;
    const p = reduction.firstEntry(i);
    const outcome = tighten(reduction, i, byRow.value[p], { lower, upper, at: byRow.index[p], shiftSize: 0 });
    if ("conflictWeight" in outcome) reduction.conflict = [[i, outcome.conflictWeight]];
    else reduction.undos.push(({ y, z }) => outcome.handBack(z, y));
    changed = true;
  }
  return changed;
}
