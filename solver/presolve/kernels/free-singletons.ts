import { Ints } from "../../linalg/kernels/arrays";
import { ROUNDING } from "../../model/tolerances";
import { Reduction } from "./reduction";
import { Step } from "./trail";

/**
 * A free variable with a cost and one linear row fixes that row's dual, so the row can join the objective (Andersen and
 * Andersen, 1995). Many models state their whole objective so, where neither scaling nor the polish would see it as costs.
 * This comes before the other rules, and looks at the columns as stated.
 */
export function substituteFreeSingletons(reduction: Reduction, coupled: Ints): void {
  const A = reduction.stated.A;
  const rows = reduction.byRow;
  const cost = reduction.trail.cost;
  for (let j = 0; j < reduction.n; j++) {
    if (A.start[j + 1] !== A.start[j] + 1 || reduction.lower[j] > -Infinity || reduction.upper[j] < Infinity) continue;
    if (coupled[j] || reduction.stated.Q.start[j] < reduction.stated.Q.start[j + 1]) continue;
    const i = A.index[A.start[j]];
    const dual = cost[j] / A.value[A.start[j]];
    const bound = (dual > 0 ? reduction.lower : reduction.upper)[reduction.n + i];
    if (reduction.rowLength[i] < 0 || dual === 0 || !(abs(dual * bound) < Infinity)) continue;
    for (let p = rows.start[i]; p < rows.start[i + 1]; p++) {
      const left = cost[rows.index[p]] - dual * rows.value[p];
      cost[rows.index[p]] = abs(left) > ROUNDING * abs(cost[rows.index[p]]) ? left : 0;
    }
    reduction.trail.constant += dual * bound;
    reduction.record(Step.Substituted, j, reduction.n + i, bound);
    reduction.removeVariable(j, 0);
    reduction.removeRow(i);
  }
}
