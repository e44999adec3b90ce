import { Floats } from "../arrays";
import { Factor } from "../factor";
import { get, less, read, set, times, write } from "./sides";

export function readColumns<T>(factor: Factor, from: i32, to: i32, x: Floats, b1: Floats, b2: Floats): void {
  const order = factor.order;
  for (let j = from; j < to; j++) set<T>(x, j, read<T>(b1, b2, order[j]));
}

/** Leaves out the rows in the top, which fetch their own updates. */
export function forwardThin<T>(factor: Factor, from: i32, to: i32, x: Floats): void {
  const rowEnd = factor.rowStart.from(1);
  const rows = factor.rows;
  const values = factor.values;
  const top = factor.firstTopColumn;
  for (let j = from, p = factor.rowStart[from]; j < to; j++) {
    const known = get<T>(x, j);
    const end = rowEnd[j];
    for (; p < end; p++) {
      const row = rows[p];
      if (row >= top) break;
      set<T>(x, row, less<T>(get<T>(x, row), values[p], known));
    }
    p = end;
  }
}

/** The nearest row comes last in each sum, since its unknown is the last to be ready. */
export function backwardThin<T>(factor: Factor, from: i32, to: i32, x: Floats, b1: Floats, b2: Floats): void {
  const rowStart = factor.rowStart;
  const rows = factor.rows;
  const values = factor.values;
  const inverses = factor.inverses;
  const order = factor.order;
  for (let j = to - 1, p = rowStart[to] - 1; j >= from; j--) {
    let sum = times<T>(get<T>(x, j), inverses[j]);
    for (const first = rowStart[j]; p >= first; p--) sum = less<T>(sum, values[p], get<T>(x, rows[p]));
    set<T>(x, j, sum);
    write<T>(b1, b2, order[j], sum);
  }
}
