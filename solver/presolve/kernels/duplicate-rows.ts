import { newInts } from "../../linalg/kernels/arrays";
import { ROUNDING } from "../../model/tolerances";
import { mergeRow } from "./merge";
import { Reduction } from "./reduction";

/** A multiple of another row only tightens that row's bounds (Andersen and Andersen, 1995). */
export function removeDuplicateRows(reduction: Reduction): void {
  const mask = -1 >>> clz(2 * reduction.rows + 1);
  const table = newInts(mask + 1);
  const hashes = newInts(reduction.rows);
  for (let i = 0; i < reduction.rows; i++) {
    if (reduction.rowLength[i] < 2) continue;
    hashes[i] = hashRow(reduction, i);
    let slot = hashes[i] & mask;
    while (table[slot] > 0 && hashes[table[slot] - 1] !== hashes[i]) slot = (slot + 1) & mask;
    // One row stands for each hash, which keeps the search linear whatever the data.
    const ratio = table[slot] > 0 ? rowRatio(reduction, i, table[slot] - 1) : 0.0;
    if (ratio === 0) table[slot] = i + 1;
    else mergeRow(reduction, i, reduction.n + table[slot] - 1, ratio);
  }
}

/** The same for a row and its multiples, but for a rare rounding that only costs the reduction. */
function hashRow(reduction: Reduction, i: i32): i32 {
  const rows = reduction.byRow;
  const first = reduction.nextLeft(rows.start[i]);
  const scale = 1 / rows.value[first];
  let hash = 0;
  for (let p = first, end = rows.start[i + 1]; p < end; p++) {
    if (reduction.place[rows.index[p]] < 0) continue;
    hash = (hash ^ rows.index[p]) * 0x3779b1 + reinterpret<i32>(f32(rows.value[p] * scale));
    hash = (hash ^ (hash >>> 15)) * 0x2c1b3c6d;
  }
  return hash ^ (hash >>> 16);
}

/** The r for which row i is r times row k, or 0. */
function rowRatio(reduction: Reduction, i: i32, k: i32): f64 {
  const rows = reduction.byRow;
  const value = rows.value;
  if (reduction.rowLength[i] !== reduction.rowLength[k]) return 0;
  let ratio = 0.0;
  for (let left = reduction.rowLength[i], p = rows.start[i], q = rows.start[k]; left > 0; left--, p++, q++) {
    p = reduction.nextLeft(p);
    q = reduction.nextLeft(q);
    if (ratio === 0) ratio = value[p] / value[q];
    if (rows.index[p] !== rows.index[q]) return 0;
    if (!(abs(value[p] - ratio * value[q]) <= ROUNDING * abs(value[p]))) return 0;
  }
  return ratio;
}
