import { DATA_ROUNDING } from "../../model/tolerances";
import { Reduction } from "./reduction";

/** A row with no variables left says nothing unless it is a conflict. Its dual stays zero. */
export function removeEmptyRows(reduction: Reduction, isAsStated: bool): void {
  for (let i = 0; i < reduction.rows; i++) {
    if (reduction.rowLength[i] <= 0 && reduction.place[reduction.n + i] >= 0)
      removeIfConstant(reduction, i, isAsStated);
  }
}

function removeIfConstant(reduction: Reduction, i: i32, isAsStated: bool): void {
  const row = reduction.n + i;
  const trail = reduction.trail;
  const rowQ = reduction.stated.rowQ;
  let value = 0.0;
  let terms = reduction.shiftSize[row];
  let largest = 0.0;
  for (let p = rowQ.start[i]; p < rowQ.start[i + 1]; p++) {
    if (reduction.place[rowQ.i[p]] >= 0 || reduction.place[rowQ.j[p]] >= 0) return;
    const term = rowQ.coefficient(p) * trail.x[rowQ.i[p]] * trail.x[rowQ.j[p]];
    value += term;
    terms += abs(term);
    largest = max(largest, abs(rowQ.value[p]));
  }
  for (let p = reduction.byRow.start[i]; p < reduction.byRow.start[i + 1]; p++) {
    if (reduction.place[reduction.byRow.index[p]] >= 0) return;
    largest = max(largest, abs(reduction.byRow.value[p]));
  }
  // A row may miss by the rounding of its terms, or of 1 times its coefficients: a computed zero has no terms to show.
  const miss = max(reduction.lower[row] - value, value - reduction.upper[row]);
  if (miss > DATA_ROUNDING * (terms + (largest > 0 ? min(1, largest) : 1))) {
    reduction.setConflict(row, reduction.lower[row] > value ? 1 : -1, 0, 0);
    return;
  }
  reduction.removeRow(i);
  // Where presolve fixed the variables, the rounding of the terms is its own and no news to the user.
  if (miss <= (isAsStated ? 0 : DATA_ROUNDING * terms)) return;
  trail.misses++;
  if (miss > trail.miss) trail.missedRow = i;
  trail.miss = max(trail.miss, miss);
}
