import { Floats } from "../arrays";
import { Factor, Panel, panelOf } from "../factor";

export function solve(factor: Factor, b: Floats, x: Floats): void {
  const order = factor.order;
  const rowStart = factor.rowStart;
  const rows = factor.rows;
  const values = factor.values;
  for (let j = 0; j < factor.size; j++) x[j] = b[order[j]];
  for (let j = 0; j < factor.thin; j++) {
    const known = x[j];
    for (let p = rowStart[j], end = rowStart[j + 1]; p < end; p++) x[rows[p]] -= values[p] * known;
  }
  for (let k = 0; k < factor.panelCount; k++) forwardPanel(panelOf(factor, k), x);
  for (let j = 0; j < factor.size; j++) x[j] *= factor.inverses[j];
  substituteBack(factor, x, factor.size - 1);
  for (let j = 0; j < factor.size; j++) b[order[j]] = x[j];
}

function forwardPanel(panel: Panel, x: Floats): void {
  const known = x.from(panel.first);
  for (let i = 1; i < panel.height; i++) {
    const row = panel.values.from(i * panel.width);
    let sum: f64 = 0;
    for (let j = 0, end = min(i, panel.width); j < end; j++) sum += row[j] * known[j];
    x[panel.rows[i]] -= sum;
  }
}

function substituteBack(factor: Factor, x: Floats, last: i32): void {
  for (let k = factor.panelCount - 1; k >= 0; k--) {
    const panel = panelOf(factor, k);
    const own = x.from(panel.first);
    for (let i = panel.height - 1; i > 0; i--) {
      if (panel.rows[i] > last) continue;
      const row = panel.values.from(i * panel.width);
      const known = x[panel.rows[i]];
      for (let j = 0, end = min(i, panel.width); j < end; j++) own[j] -= row[j] * known;
    }
  }
  const rows = factor.rows;
  for (let j = factor.thin - 1; j >= 0; j--) {
    let sum = x[j];
    for (let p = factor.rowStart[j], end = factor.rowStart[j + 1]; p < end && rows[p] <= last; p++)
      sum -= factor.values[p] * x[rows[p]];
    x[j] = sum;
  }
}

/** Solves Lᵀv = e for one column, within the rows up to it: later ones may have overflowed. */
export function pivotDirection(factor: Factor, column: i32, out: Floats, x: Floats): void {
  for (let j = 0; j < factor.size; j++) x[j] = 0;
  x[column] = 1;
  substituteBack(factor, x, column);
  for (let j = 0; j < factor.size; j++) out[factor.order[j]] = x[j];
}
