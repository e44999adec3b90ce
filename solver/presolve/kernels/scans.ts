// Most rules find nothing on most problems, so their searches are kernels. Each `next` returns −1 at the end.
import { Ints } from "../../linalg/kernels/arrays";
import { Remainder } from "./remainder";

export function nextFixed(remainder: Remainder, from: i32): i32 {
  for (let j = from; j < remainder.A.columns; j++) {
    if (remainder.lower[j] === remainder.upper[j] && !remainder.variableRemoved[j]) return j;
  }
  return -1;
}

export function nextFree(remainder: Remainder, from: i32): i32 {
  for (let i = from; i < remainder.byRow.columns; i++) {
    if (remainder.rowLower[i] === -Infinity && remainder.rowUpper[i] === Infinity) return i;
  }
  return -1;
}

/** Whether the most that `sign` × row i can be is, but for `rounding`, the least that it must be. */
function isForcing(remainder: Remainder, i: i32, sign: f64, rounding: f64): bool {
  const byRow = remainder.byRow;
  const needed = sign > 0 ? remainder.rowLower[i] : -remainder.rowUpper[i];
  if (needed === -Infinity) return false;
  let most = 0.0;
  for (let p = byRow.start[i], end = byRow.start[i + 1]; p < end && most < Infinity; p++) {
    const j = byRow.index[p];
    const coefficient = sign * byRow.value[p];
    if (!remainder.variableRemoved[j])
      most += coefficient * (coefficient > 0 ? remainder.upper[j] : remainder.lower[j]);
  }
  return abs(most - needed) <= rounding * (remainder.rowShiftSize[i] + abs(needed));
}

/** A row that only just reaches its lower bound if `sign` is 1, or its upper one if −1. */
export function nextForcing(remainder: Remainder, from: i32, sign: f64, rounding: f64): i32 {
  for (let i = from; i < remainder.byRow.columns; i++) {
    if (remainder.isLongLinearRow(i) && isForcing(remainder, i, sign, rounding)) return i;
  }
  return -1;
}

/** Marks the variables that are gone, in a row that is left, or in a cross term of Q. */
export function markTied(remainder: Remainder, tied: Ints): void {
  const A = remainder.A;
  const Q = remainder.Q;
  for (let j = 0; j < A.columns; j++) {
    tied[j] |= remainder.variableRemoved[j];
    for (let p = A.start[j]; p < A.start[j + 1] && !tied[j]; p++) tied[j] = 1 - remainder.rowRemoved[A.index[p]];
    for (let p = Q.start[j]; p < Q.start[j + 1]; p++) if (Q.index[p] !== j) tied[j] = tied[Q.index[p]] = 1;
  }
}
