import { DATA_ROUNDING, ROUNDING } from "../../model/tolerances";
import { Reduction } from "./reduction";
import { Step } from "./trail";

/** Moves the bounds of row i, which is `ratio` times the entry `target`, onto that entry, and removes the row. */
export function mergeRow(reduction: Reduction, i: i32, target: i32, ratio: f64): void {
  const lower = reduction.lower;
  const upper = reduction.upper;
  const row = reduction.n + i;
  const low = (ratio > 0 ? lower[row] : upper[row]) / ratio;
  const high = (ratio > 0 ? upper[row] : lower[row]) / ratio;
  const carried = reduction.shiftSize[target] + reduction.shiftSize[row] / abs(ratio);
  const isAbove = low - upper[target] > DATA_ROUNDING * (carried + abs(low));
  if (isAbove || lower[target] - high > DATA_ROUNDING * (carried + abs(high))) {
    const sign = isAbove ? 1.0 : -1.0;
    reduction.setConflict(row, sign / ratio, target, -sign);
    return;
  }

  const gaveLower = low > lower[target];
  const gaveUpper = high < upper[target];
  if (gaveLower) lower[target] = min(low, upper[target]);
  if (gaveUpper) upper[target] = max(high, lower[target]);
  // Bounds that rounding alone keeps apart would leave the method no room between them.
  if (upper[target] - lower[target] < ROUNDING * (carried + abs(lower[target]))) {
    if (gaveLower) lower[target] = upper[target];
    else if (gaveUpper) upper[target] = lower[target];
  }
  reduction.removeRow(i);
  reduction.record(Step.Merged + i32(gaveLower) + 2 * i32(gaveUpper), target, row, ratio);
}
