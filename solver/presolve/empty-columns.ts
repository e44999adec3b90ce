import type { Reduction } from "./reduction.js";

/** Marks the variables that a quadratic row, or a cross term of Q, ties to others. */
function coupledVariables({ problem: { Q, rowQ } }: Reduction): Uint8Array {
  const coupled = new Uint8Array(Q.columns);
  for (let p = 0; p < rowQ.value.length; p++) coupled[rowQ.i[p]] = coupled[rowQ.j[p]] = 1;
  for (let j = 0; j < Q.columns; j++) {
    for (let p = Q.start[j]; p < Q.start[j + 1]; p++) if (Q.index[p] !== j) coupled[j] = coupled[Q.index[p]] = 1;
  }
  return coupled;
}

function inNoRow({ problem: { A }, rowRemoved }: Reduction, j: number): boolean {
  for (let p = A.start[j]; p < A.start[j + 1]; p++) if (!rowRemoved[A.index[p]]) return false;
  return true;
}

/** A variable that is tied to nothing goes to its own minimum. One that has none stays, for the method to find its ray. */
export function removeEmptyColumns(reduction: Reduction): boolean {
  const { problem, lower, upper, variableRemoved } = reduction;
  const { Q, c } = problem;
  let coupled: Uint8Array | undefined;
  const atBound: number[] = [];
  let changed = false;
  for (let j = 0; j < c.length; j++) {
    if (variableRemoved[j] || !inNoRow(reduction, j)) continue;
    coupled ??= coupledVariables(reduction);
    if (coupled[j]) continue;
    const curvature = Q.start[j] < Q.start[j + 1] ? Math.max(0, Q.value[Q.start[j]]) : 0;
    const minimum = c[j] === 0 ? 0 : -c[j] / curvature;
    const value = Math.min(upper[j], Math.max(lower[j], minimum));
    if (!Number.isFinite(value)) continue;
    reduction.fixVariable(j, value);
    if (value !== minimum) atBound.push(j);
    changed = true;
  }
  reduction.undos.push((recovery) => {
    for (const j of atBound) recovery.z[j] = recovery.reducedCost(j);
  });
  return changed;
}
