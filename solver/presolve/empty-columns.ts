import type { Reduction } from "./reduction.js";

/** A variable that is tied to nothing goes to its own minimum. One that has none stays, for the method to find its ray. */
export function removeEmptyColumns(reduction: Reduction): boolean {
  const { workspace, kernels, remainder } = reduction;
  const { Q, c, rowQ } = reduction.problem;
  const tied = workspace.ints(c.length);
  kernels.markTied(remainder, tied);
  if (!tied.includes(0)) return false;
  for (let p = 0; p < rowQ.value.length; p++) tied[rowQ.i[p]] = tied[rowQ.j[p]] = 1;

  const atBound: number[] = [];
  reduction.undos.push(({ z, reducedCost }) => {
    for (const j of atBound) z[j] = reducedCost(j);
  });
  let changed = false;
  for (let j = tied.indexOf(0); j >= 0; j = tied.indexOf(0, j + 1)) {
    const curvature = Q.start[j] < Q.start[j + 1] ? Math.max(0, Q.value[Q.start[j]]) : 0;
    const minimum = c[j] === 0 ? 0 : -c[j] / curvature;
    const value = Math.min(remainder.upper[j], Math.max(remainder.lower[j], minimum));
    if (!Number.isFinite(value)) continue;
    reduction.fixVariable(j, value);
    if (value !== minimum) atBound.push(j);
    changed = true;
  }
  return changed;
}
