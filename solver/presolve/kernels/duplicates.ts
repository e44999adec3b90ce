import { Ints } from "../../linalg/kernels/arrays";
import { firstEntry, Remainder } from "./remainder";

/** Coefficients this close, relative to their size, are the same number rounded twice. */
const SAME: f64 = 1e-15;

/** The same for a row and its multiples, but for a rare rounding that only costs the reduction. */
function fingerprint(remainder: Remainder, i: i32): i32 {
  const byRow = remainder.byRow;
  const first = firstEntry(remainder, i);
  const scale = 1 / byRow.value[first];
  let hash = 0;
  for (let p = first, end = byRow.start[i + 1]; p < end; p++) {
    if (remainder.variableRemoved[byRow.index[p]]) continue;
    hash = (hash ^ byRow.index[p]) * 0x3779b1 + reinterpret<i32>(f32(byRow.value[p] * scale));
    hash = (hash ^ (hash >>> 15)) * 0x2c1b3c6d;
  }
  return hash ^ (hash >>> 16);
}

/** The r for which row i is r times row k, or 0. */
export function rowRatio(remainder: Remainder, i: i32, k: i32): f64 {
  const byRow = remainder.byRow;
  if (remainder.rowLength[i] !== remainder.rowLength[k]) return 0;
  let p = firstEntry(remainder, i);
  let q = firstEntry(remainder, k);
  const ratio = byRow.value[p] / byRow.value[q];
  for (let left = remainder.rowLength[i]; left > 0; left--, p++, q++) {
    while (remainder.variableRemoved[byRow.index[p]]) p++;
    while (remainder.variableRemoved[byRow.index[q]]) q++;
    if (byRow.index[p] !== byRow.index[q]) return 0;
    if (!(abs(byRow.value[p] - ratio * byRow.value[q]) <= SAME * abs(byRow.value[p]))) return 0;
  }
  return ratio;
}

/** Lists pairs of a row and an earlier one that it is a multiple of, and returns how many. `table` has mask + 1 zeros. */
export function findTwins(remainder: Remainder, table: Ints, mask: i32, hashes: Ints, pairs: Ints): i32 {
  let count = 0;
  for (let i = 0; i < remainder.byRow.columns; i++) {
    if (!remainder.isLongLinearRow(i)) continue;
    hashes[i] = fingerprint(remainder, i);
    let slot = hashes[i] & mask;
    while (table[slot] > 0 && hashes[table[slot] - 1] !== hashes[i]) slot = (slot + 1) & mask;
    // One row stands for each fingerprint, which keeps the search linear whatever the data.
    if (table[slot] === 0 || rowRatio(remainder, i, table[slot] - 1) === 0) table[slot] = i + 1;
    else {
      pairs[2 * count] = i;
      pairs[2 * count++ + 1] = table[slot] - 1;
    }
  }
  return count;
}
