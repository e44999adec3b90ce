import { Floats } from "../arrays";
import { Factor, Scratch } from "../factor";
import { acceptPivot } from "./pivot";

/** Copies in the matrix's entries for the targets `from` to `to` - 1. */
export function loadEntries(factor: Factor, offDiagonal: Floats, from: i32, to: i32): void {
  const entries = factor.entries;
  const values = factor.values;
  for (let e = factor.entryStart[from], end = factor.entryStart[to]; e < end; e++) {
    values[entries[2 * e + 1]] = offDiagonal[entries[2 * e]];
  }
}

/** Left-looking, column by column. Returns the count of updates. */
export function factorThin(
  factor: Factor,
  scratch: Scratch,
  offDiagonal: Floats,
  diagonal: Floats,
  from: i32,
  to: i32,
): i32 {
  const rowStart = factor.rowStart;
  const rows = factor.rows;
  const values = factor.values;
  const updates = factor.updates;
  const column = scratch.column;
  values.from(rowStart[from]).clear(rowStart[to] - rowStart[from]);
  loadEntries(factor, offDiagonal, from, to);
  let u = factor.updateStart[from];
  for (let j = from; j < to; j++) {
    let pivot = diagonal[factor.order[j]];
    let mass: f64 = 0;
    for (const last = factor.updateStart[j + 1]; u < last; u++) {
      const source = updates[2 * u];
      let p = updates[2 * u + 1];
      const scaled = values[p] * factor.pivots[source];
      const update = scaled * values[p];
      pivot -= update;
      mass += abs(update);
      for (const end = rowStart[source + 1]; ++p < end; ) column[rows[p]] += scaled * values[p];
    }
    const inverse = acceptPivot(factor, scratch, j, pivot, mass);
    for (let p = rowStart[j], end = rowStart[j + 1]; p < end; p++) {
      const row = rows[p];
      values[p] = (values[p] - column[row]) * inverse;
      column[row] = 0;
    }
  }
  return u - factor.updateStart[from];
}
