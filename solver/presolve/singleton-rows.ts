import type { Reduction } from "./reduction.js";
import { tighten } from "./tighten.js";

/** A row with one variable is a bound on that variable. */
export function removeSingletonRows(reduction: Reduction): boolean {
  const { kernels, remainder } = reduction;
  const { byRow, lower, upper } = remainder;
  return reduction.applyToRowsOfLength(1, (i) => {
    const p = kernels.firstEntry(remainder, i);
    const outcome = tighten(remainder, i, byRow.value[p], { lower, upper, at: byRow.index[p], shiftSize: 0 });
    if ("conflictWeight" in outcome) reduction.conflict = [[i, outcome.conflictWeight]];
    else reduction.undos.push(({ y, z }) => outcome.handBack(z, y));
  });
}
