import { Floats } from "../arrays";
import { Factor, panelOf } from "../factor";

/** Solves Lᵀv = e for one column. It skips the rows where v is zero, since those may have overflowed. */
export function pivotDirection(factor: Factor, column: i32, x: Floats, out: Floats): void {
  for (let j = 0; j < factor.size; j++) x[j] = j === column ? 1 : 0;
  for (let k = factor.panelCount - 1; k >= 0; k--) {
    const panel = panelOf(factor, k);
    const own = x.from(panel.first);
    for (let i = panel.height - 1; i > 0; i--) {
      const known = x[panel.rows[i]];
      if (known === 0) continue;
      const row = panel.values.from(i * panel.width);
      for (let j = 0, end = min(i, panel.width); j < end; j++) own[j] -= row[j] * known;
    }
  }
  for (let j = factor.thin - 1; j >= 0; j--) {
    for (let p = factor.rowStart[j], end = factor.rowStart[j + 1]; p < end; p++) {
      const known = x[factor.rows[p]];
      if (known !== 0) x[j] -= factor.values[p] * known;
    }
  }
  for (let j = 0; j < factor.size; j++) out[factor.order[j]] = x[j];
}
