import { fromTriplets, type SparseMatrix } from "../../solver/linalg/sparse.js";
import { Entries } from "../../solver/model/entries.js";
import type { RowQuadratics } from "../../solver/model/problem.js";

export interface Entry {
  readonly i: number;
  readonly j: number;
  readonly value: number;
}

interface RowEntry extends Entry {
  readonly row: number;
}

export function entriesOf({ columns, start, index, value }: SparseMatrix): Entry[] {
  const entries: Entry[] = [];
  for (let j = 0; j < columns; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) entries.push({ i: index[p], j, value: value[p] });
  }
  return entries;
}

export function matrixOf(rows: number, columns: number, entries: readonly Entry[]): SparseMatrix {
  const [i, j, value] = [entries.map((e) => e.i), entries.map((e) => e.j), entries.map((e) => e.value)];
  return fromTriplets(rows, columns, { i, j, value });
}

export function rowEntriesOf({ start, i, j, value }: RowQuadratics): RowEntry[] {
  const entries: RowEntry[] = [];
  for (let row = 0; row + 1 < start.length; row++) {
    for (let p = start[row]; p < start[row + 1]; p++) entries.push({ row, i: i[p], j: j[p], value: value[p] });
  }
  return entries;
}

/** The entries must be in lower triangles. */
export function rowQuadraticsOf(rows: number, given: readonly RowEntry[]): RowQuadratics {
  const entries = new Entries();
  for (const { row, i, j, value } of given) entries.add(row, i, j, value);
  const { start, i, j, value } = entries.merge(rows);
  return { start, i, j, value };
}
