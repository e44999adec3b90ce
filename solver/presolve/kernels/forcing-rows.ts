import { ROUNDING } from "../../model/tolerances";
import { Reduction } from "./reduction";
import { Step } from "./trail";

/**
 * A row that can only just be met fixes its variables (Andersen and Andersen, 1995). Left in, it would give the problem
 * no interior, and its dual would drift without bound.
 */
export function removeForcingRows(reduction: Reduction): void {
  for (let i = 0; i < reduction.rows; i++) {
    if (reduction.rowLength[i] < 2) continue;
    if (isForcing(reduction, i, 1, reduction.lower[reduction.n + i])) force(reduction, i, 1);
    else if (isForcing(reduction, i, -1, -reduction.upper[reduction.n + i])) force(reduction, i, -1);
  }
}

/** Whether the most that `sign` × row i can be is, but for rounding, what is `needed`. */
function isForcing(reduction: Reduction, i: i32, sign: f64, needed: f64): bool {
  if (needed === -Infinity) return false;
  const rows = reduction.byRow;
  let most = 0.0;
  for (let p = rows.start[i], end = rows.start[i + 1]; p < end && most < Infinity; p++) {
    const j = rows.index[p];
    const coefficient = sign * rows.value[p];
    if (reduction.place[j] >= 0) most += coefficient * (coefficient > 0 ? reduction.upper[j] : reduction.lower[j]);
  }
  return abs(most - needed) <= ROUNDING * (reduction.shiftSize[reduction.n + i] + abs(needed));
}

/** Fixes the row's variables at the bounds that make `sign` × its value largest. */
function force(reduction: Reduction, i: i32, sign: f64): void {
  const rows = reduction.byRow;
  const kind = sign > 0 ? Step.ForcedFromLower : Step.ForcedFromUpper;
  // Postsolve goes backwards, and must settle the row's dual from all its variables before it gives them theirs.
  for (let pass = 0; pass < 2; pass++) {
    for (let p = rows.start[i]; p < rows.start[i + 1]; p++) {
      const j = rows.index[p];
      const side = sign * rows.value[p] > 0 ? -1 : 1;
      if (reduction.place[j] < 0) continue;
      if (pass === 0) reduction.record(Step.Fixed, j, 0, side);
      else {
        reduction.record(kind, j, reduction.n + i, rows.value[p]);
        reduction.removeVariable(j, side > 0 ? reduction.lower[j] : reduction.upper[j]);
      }
    }
  }
  reduction.removeRow(i);
}
