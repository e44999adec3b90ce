import type { Reduction } from "./reduction.js";

/** A variable whose bounds meet becomes a constant. Its dual, of either sign, is whatever makes it stationary. */
export function removeFixedVariables(reduction: Reduction): boolean {
  const { kernels, remainder } = reduction;
  const fixed: number[] = [];
  reduction.undos.push(({ z, reducedCost }) => {
    for (const j of fixed) z[j] = reducedCost(j);
  });
  return reduction.applyToFound(
    (from) => kernels.nextFixed(remainder, from),
    (j) => {
      reduction.fixVariable(j, remainder.lower[j]);
      fixed.push(j);
    },
  );
}
