import { type Dimension, fieldsOf, indexOf, invalid, listOf } from "./input-checks.js";
import { type Entries, readSymmetric, refuseOverflow } from "./input-matrix.js";
import type { RowQuadratics } from "./problem.js";

/** Reads `quadraticRows`, in time that follows its entries and not rows × variables. */
export function readQuadraticRows(
  given: unknown,
  rows: Dimension,
  variables: Dimension,
  warn: (text: string) => void,
): RowQuadratics {
  const list = listOf(given, "quadraticRows");
  const byRow = new Map<number, Entries>();
  let total = 0;
  for (let k = 0; k < list.length; k++) {
    const field = `quadraticRows[${k}]`;
    const fields = fieldsOf(list[k], field, ["row", "Q"]);
    const row = indexOf(fields.row, `${field}.row`, rows);
    if (byRow.has(row)) throw invalid(`${field}.row is ${row}, but that row already has a Q.`);
    const entries = readSymmetric(fields.Q, `${field}.Q`, variables, warn);
    byRow.set(row, entries);
    total += entries.value.length;
  }

  const start = new Int32Array(rows.count + 1);
  const all = { i: new Int32Array(total), j: new Int32Array(total), value: new Float64Array(total) };
  for (let row = 0; row < rows.count; row++) {
    const entries = byRow.get(row);
    start[row + 1] = entries ? appendMerged(entries, all, start[row]) : start[row];
  }
  const kept = start[rows.count];
  refuseOverflow(all.value, "quadraticRows");
  return { start, i: all.i.subarray(0, kept), j: all.j.subarray(0, kept), value: all.value.subarray(0, kept) };
}

/** Writes the entries by column and then row, with repeats summed and zeros dropped. Returns where they end. */
function appendMerged({ i, j, value }: Entries, target: Entries, from: number): number {
  const order = Array.from(value, (_, p) => p).sort((p, q) => j[p] - j[q] || i[p] - i[q]);
  let end = from;
  for (let k = 0; k < order.length; ) {
    const first = order[k];
    let sum = 0;
    while (k < order.length && i[order[k]] === i[first] && j[order[k]] === j[first]) sum += value[order[k++]];
    if (sum === 0) continue;
    target.i[end] = i[first];
    target.j[end] = j[first];
    target.value[end++] = sum;
  }
  return end;
}
