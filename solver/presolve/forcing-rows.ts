import { type Reduction, ROUNDING } from "./reduction.js";

/** Fixes the row's variables at the bounds that make `sign` × its value largest. */
function force(reduction: Reduction, i: number, sign: number): void {
  const { byRow, lower, upper, variableRemoved } = reduction;
  const forced: number[] = [];
  for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++) {
    const j = byRow.index[p];
    if (variableRemoved[j]) continue;
    reduction.fixVariable(j, sign * byRow.value[p] > 0 ? upper[j] : lower[j]);
    forced.push(p);
  }
  reduction.rowRemoved[i] = 1;
  // The row takes the least dual that gives each of its variables a dual of the right sign.
  reduction.undos.push(({ y, z, reducedCost }) => {
    const ratios = forced.map((p) => (sign * reducedCost(byRow.index[p])) / byRow.value[p]);
    const largest = ratios.reduce((most, ratio) => Math.max(most, ratio), 0);
    y[i] = sign * largest;
    for (const [k, p] of forced.entries()) z[byRow.index[p]] = sign * byRow.value[p] * (ratios[k] - largest);
  });
}

/**
 * A row that can only just be met fixes its variables (Andersen and Andersen, 1995). Left in, it would give the problem
 * no interior, and its dual would drift without bound.
 */
export function removeForcingRows(reduction: Reduction): boolean {
  const { byRow, lower, upper, rowLower, rowUpper, variableRemoved } = reduction;
  const { start, index, value } = byRow;
  let changed = false;
  for (let i = 0; i < rowLower.length; i++) {
    if (reduction.rowLength[i] < 2 || !reduction.isLinearRow(i)) continue;
    let least = rowUpper[i] < Infinity ? 0 : -Infinity;
    let most = rowLower[i] > -Infinity ? 0 : Infinity;
    for (let p = start[i], end = start[i + 1]; p < end && (least > -Infinity || most < Infinity); p++) {
      const j = index[p];
      if (variableRemoved[j]) continue;
      least += value[p] * (value[p] > 0 ? lower[j] : upper[j]);
      most += value[p] * (value[p] > 0 ? upper[j] : lower[j]);
    }
    const noise = 1e-2 * ROUNDING;
    const shift = reduction.rowShiftSize[i];
    if (Math.abs(most - rowLower[i]) <= noise * (shift + Math.abs(rowLower[i])) && most < Infinity)
      force(reduction, i, 1);
    else if (Math.abs(least - rowUpper[i]) <= noise * (shift + Math.abs(rowUpper[i])) && least > -Infinity)
      force(reduction, i, -1);
    else continue;
    changed = true;
  }
  return changed;
}
