import type { Reduction } from "./reduction.js";
import { tighten } from "./tighten.js";

/** Coefficients this close, relative to their size, are the same number rounded twice. */
const SAME = 1e-15;

/** The same for a row and its multiples, but for a rare rounding that only costs the reduction. */
function fingerprint({ byRow, variableRemoved }: Reduction, i: number, first: number): number {
  const { index, value } = byRow;
  const scale = 1 / value[first];
  let hash = 0;
  for (let p = first, end = byRow.start[i + 1]; p < end; p++) {
    if (variableRemoved[index[p]]) continue;
    hash = Math.imul(hash ^ index[p], 0x9e3779b1) + (value[p] * scale * 1000003.37 || 0);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** The r for which row i is r times row k, or 0. */
function ratioOf(reduction: Reduction, i: number, k: number): number {
  const { byRow, variableRemoved, rowLength } = reduction;
  if (rowLength[i] !== rowLength[k]) return 0;
  let p = reduction.firstEntry(i);
  let q = reduction.firstEntry(k);
  const ratio = byRow.value[p] / byRow.value[q];
  for (let left = rowLength[i]; left > 0; left--, p++, q++) {
    while (variableRemoved[byRow.index[p]]) p++;
    while (variableRemoved[byRow.index[q]]) q++;
    if (byRow.index[p] !== byRow.index[q]) return 0;
    if (!(Math.abs(byRow.value[p] - ratio * byRow.value[q]) <= SAME * Math.abs(byRow.value[p]))) return 0;
  }
  return ratio;
}

function merge(reduction: Reduction, i: number, kept: number, ratio: number): void {
  const { rowLower, rowUpper, rowShiftSize } = reduction;
  const outcome = tighten(reduction, i, ratio, {
    lower: rowLower,
    upper: rowUpper,
    at: kept,
    shiftSize: rowShiftSize[kept],
  });
  if ("conflictWeight" in outcome) {
    reduction.conflict = [
      [i, outcome.conflictWeight],
      [kept, -ratio * outcome.conflictWeight],
    ];
  } else reduction.undos.push(({ y }) => outcome.handBack(y, y));
}

/** A multiple of another row only tightens that row's bounds (Andersen and Andersen, 1995). */
export function removeDuplicateRows(reduction: Reduction): boolean {
  const rows = reduction.rowLength.length;
  const mask = 2 ** Math.ceil(Math.log2(2 * rows + 1)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const hashes = new Int32Array(rows);
  let changed = false;
  for (let i = 0; i < rows && !reduction.conflict; i++) {
    if (reduction.rowLength[i] < 2 || !reduction.isLinearRow(i)) continue;
    hashes[i] = fingerprint(reduction, i, reduction.firstEntry(i));
    let slot = hashes[i] & mask;
    while (table[slot] >= 0 && hashes[table[slot]] !== hashes[i]) slot = (slot + 1) & mask;
    // One row stands for each fingerprint, which keeps the search linear whatever the data.
    const ratio = table[slot] < 0 ? 0 : ratioOf(reduction, i, table[slot]);
    if (ratio === 0) table[slot] = i;
    else {
      merge(reduction, i, table[slot], ratio);
      changed = true;
    }
  }
  return changed;
}
