import type { SparseMatrix } from "./sparse.js";
import type { Placed, Workspace } from "./workspace.js";

/** A matrix as the kernels' `Columns`. */
export type Columns = Placed<Omit<SparseMatrix, "rows">>;

const FIELDS = ["columns", "start", "index", "value"] as const;

export function emptyColumns(workspace: Workspace, columns: number, entries: number): Columns {
  const start = workspace.ints(columns + 1);
  return workspace.place(FIELDS, { columns, start, index: workspace.ints(entries), value: workspace.floats(entries) });
}

export function copyColumns(workspace: Workspace, { columns, start, index, value }: SparseMatrix): Columns {
  const copy = emptyColumns(workspace, columns, value.length);
  copy.start.set(start);
  copy.index.set(index);
  copy.value.set(value);
  return copy;
}
