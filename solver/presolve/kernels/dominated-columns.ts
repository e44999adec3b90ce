import { Ints, newInts } from "../../linalg/kernels/arrays";
import { Data } from "../../model/kernels/data";
import { fixAt } from "./fixed-variables";
import { Reduction } from "./reduction";

/**
 * A variable goes to the minimum of its own cost if no row can gain from its leaving that value: dual fixing (Achterberg
 * et al., 2020), which covers empty columns. One that has no minimum stays, for the method to find its ray.
 */
export function removeDominatedColumns(reduction: Reduction, coupled: Ints): void {
  const A = reduction.stated.A;
  const Q = reduction.stated.Q;
  const lower = reduction.lower;
  const upper = reduction.upper;
  for (let j = 0; j < reduction.n; j++) {
    if (reduction.place[j] < 0 || coupled[j]) continue;
    const curvature = Q.start[j] < Q.start[j + 1] ? max(0, Q.value[Q.start[j]]) : 0.0;
    const best = min(upper[j], max(lower[j], reduction.trail.cost[j] === 0 ? 0 : -reduction.trail.cost[j] / curvature));
    let isDominated = abs(best) < Infinity;
    for (let p = A.start[j]; p < A.start[j + 1] && isDominated; p++) {
      const row = reduction.n + A.index[p];
      if (reduction.place[row] < 0) continue;
      const canRaiseRow = A.value[p] > 0 ? best < upper[j] : best > lower[j];
      const canLowerRow = A.value[p] > 0 ? best > lower[j] : best < upper[j];
      isDominated = !(canRaiseRow && lower[row] > -Infinity) && !(canLowerRow && upper[row] < Infinity);
    }
    if (isDominated) fixAt(reduction, j, best);
  }
}

/** Marks the variables that are in a cone, in a row's quadratic part, or in a cross term of Q. */
export function findCoupled(stated: Data): Ints {
  const Q = stated.Q;
  const coupled = newInts(Q.columns);
  for (let j = 0, p = 0; j < Q.columns; j++) {
    coupled[j] |= stated.cones.F.start[j + 1] - stated.cones.F.start[j];
    for (const end = Q.start[j + 1]; p < end; p++) if (Q.index[p] !== j) coupled[j] = coupled[Q.index[p]] = 1;
  }
  for (let p = 0; p < stated.rowQ.value.length; p++) coupled[stated.rowQ.i[p]] = coupled[stated.rowQ.j[p]] = 1;
  return coupled;
}
