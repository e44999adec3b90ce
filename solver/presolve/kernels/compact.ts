import { Floats, Ints } from "../../linalg/kernels/arrays";
import { Columns } from "../../linalg/kernels/columns";
import { Remainder } from "./remainder";

/** Gives each entry that is left its new number, and the rest −1. Returns how many are left. */
export function renumber(count: i32, removed: Ints, place: Ints): i32 {
  let left = 0;
  for (let k = 0; k < count; k++) place[k] = removed[k] ? -1 : left++;
  return left;
}

/** In place. */
export function gather(count: i32, place: Ints, values: Floats): void {
  for (let k = 0; k < count; k++) if (place[k] >= 0) values[place[k]] = values[k];
}

export function scatter(count: i32, place: Ints, reduced: Floats, full: Floats): void {
  for (let k = 0; k < count; k++) if (place[k] >= 0) full[k] = reduced[place[k]];
}

/** In place. Returns the count of entries. */
export function submatrix(matrix: Columns, rowPlace: Ints, columnPlace: Ints): i32 {
  let count = 0;
  for (let j = 0, p = 0; j < matrix.columns; j++) {
    for (const end = matrix.start[j + 1]; p < end; p++) {
      const row = rowPlace[matrix.index[p]];
      if (row < 0 || columnPlace[j] < 0) continue;
      matrix.index[count] = row;
      matrix.value[count++] = matrix.value[p];
    }
    if (columnPlace[j] >= 0) matrix.start[columnPlace[j] + 1] = count;
  }
  return count;
}

/** Adds to c the removed variables' share of Qx, and returns their share of the objective. */
export function foldObjective(remainder: Remainder, c: Floats): f64 {
  const Q = remainder.Q;
  const x = remainder.x;
  let constant = 0.0;
  for (let j = 0; j < Q.columns; j++) constant += c[j] * x[j];
  for (let j = 0; j < Q.columns; j++) {
    for (let p = Q.start[j]; p < Q.start[j + 1]; p++) {
      const i = Q.index[p];
      c[i] += Q.value[p] * x[j];
      c[j] += Q.value[p] * x[i];
      constant += (i === j ? 0.5 : 1) * Q.value[p] * x[i] * x[j];
    }
  }
  return constant;
}
