import type { Reduction } from "./reduction.js";
import { tighten } from "./tighten.js";

function merge(reduction: Reduction, i: number, kept: number): void {
  const { kernels, remainder } = reduction;
  const { rowLower: lower, rowUpper: upper, rowShiftSize } = remainder;
  const ratio = kernels.rowRatio(remainder, i, kept);
  const outcome = tighten(remainder, i, ratio, { lower, upper, at: kept, shiftSize: rowShiftSize[kept] });
  if ("conflictWeight" in outcome) {
    reduction.conflict = [
      [i, outcome.conflictWeight],
      [kept, -ratio * outcome.conflictWeight],
    ];
  } else reduction.undos.push(({ y }) => outcome.handBack(y, y));
}

/** A multiple of another row only tightens that row's bounds (Andersen and Andersen, 1995). */
export function removeDuplicateRows(reduction: Reduction): boolean {
  const { workspace, kernels, remainder } = reduction;
  const rows = remainder.rowLength.length;
  return workspace.scoped(() => {
    const table = workspace.ints(2 ** Math.ceil(Math.log2(2 * rows + 1)));
    const pairs = workspace.ints(2 * rows);
    const count = kernels.findTwins(remainder, table, table.length - 1, workspace.ints(rows), pairs);
    for (let k = 0; k < count && !reduction.conflict; k++) merge(reduction, pairs[2 * k], pairs[2 * k + 1]);
    return count > 0;
  });
}
