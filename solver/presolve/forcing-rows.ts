import { COINCIDENT, type Reduction } from "./reduction.js";

/** Fixes the row's variables at the bounds that make `sign` × its value largest. */
function force(reduction: Reduction, i: number, sign: number): void {
  const { byRow, lower, upper, variableRemoved, rowRemoved } = reduction.remainder;
  const forced: [variable: number, coefficient: number][] = [];
  for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++) {
    const j = byRow.index[p];
    if (variableRemoved[j]) continue;
    reduction.fixVariable(j, sign * byRow.value[p] > 0 ? upper[j] : lower[j]);
    forced.push([j, sign * byRow.value[p]]);
  }
  rowRemoved[i] = 1;
  // The row takes the least dual that gives each of its variables a dual of the right sign.
  reduction.undos.push(({ y, z, reducedCost }) => {
    const ratios = forced.map(([j, coefficient]) => reducedCost(j) / coefficient);
    const largest = ratios.reduce((most, ratio) => Math.max(most, ratio), 0);
    y[i] = sign * largest;
    for (const [k, [j, coefficient]] of forced.entries()) z[j] = coefficient * (ratios[k] - largest);
  });
}

/**
 * A row that can only just be met fixes its variables (Andersen and Andersen, 1995). Left in, it would give the problem
 * no interior, and its dual would drift without bound.
 */
export function removeForcingRows(reduction: Reduction): boolean {
  const { kernels, remainder } = reduction;
  const towards = (sign: number): boolean =>
    reduction.applyToFound(
      (from) => kernels.nextForcing(remainder, from, sign, COINCIDENT),
      (i) => force(reduction, i, sign),
    );
  return [towards(1), towards(-1)].includes(true);
}
