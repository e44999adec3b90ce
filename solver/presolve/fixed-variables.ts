import type { Reduction } from "./reduction.js";

/** A variable whose bounds meet becomes a constant. Its dual, of either sign, is whatever makes it stationary. */
export function removeFixedVariables(reduction: Reduction): boolean {
  const { lower, upper, variableRemoved } = reduction;
  const fixed: number[] = [];
  for (let j = 0; j < lower.length; j++) {
    if (variableRemoved[j] || lower[j] !== upper[j]) continue;
    reduction.fixVariable(j, lower[j]);
    fixed.push(j);
  }
  if (fixed.length === 0) return false;
  reduction.undos.push((recovery) => {
    for (const j of fixed) recovery.z[j] = recovery.reducedCost(j);
  });
  return true;
}
