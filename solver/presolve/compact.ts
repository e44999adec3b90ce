import type { Columns } from "../linalg/columns.js";
import type { SparseMatrix } from "../linalg/sparse.js";
import { noRowQuadratics, type ProblemData } from "../model/problem.js";
import { foldQuadraticRows } from "./quadratic-rows.js";
import type { Reduction } from "./reduction.js";

/** Which of the original variables or rows are left: how many, and each one's new number or −1. */
export interface Numbering {
  readonly count: number;
  readonly place: Int32Array;
}

interface Compacted {
  readonly reduced: ProblemData;
  readonly variables: Numbering;
  readonly rows: Numbering;
}

/** Writes out what is left as a problem of its own, outside the workspace. It uses up the reduction. */
export function compact(reduction: Reduction): Compacted {
  const { workspace, kernels, remainder, problem } = reduction;
  const renumber = (removed: Int32Array): Numbering => {
    const place = workspace.ints(removed.length);
    return { count: kernels.renumber(removed.length, removed, place), place };
  };
  const gather = (values: Float64Array, { count, place }: Numbering): Float64Array => {
    kernels.gather(values.length, place, values);
    return values.slice(0, count);
  };
  const submatrix = (stated: SparseMatrix, copy: Columns, rows: Numbering, columns: Numbering): SparseMatrix => {
    if (rows.count === stated.rows && columns.count === stated.columns) return stated;
    const entries = kernels.submatrix(copy, rows.place, columns.place);
    const [start, index, value] = [
      copy.start.slice(0, columns.count + 1),
      copy.index.slice(0, entries),
      copy.value.slice(0, entries),
    ];
    return { rows: rows.count, columns: columns.count, start, index, value };
  };

  const variables = renumber(remainder.variableRemoved);
  const rows = renumber(remainder.rowRemoved);
  const c = workspace.copyFloats(problem.c);
  const constant = problem.constant + kernels.foldObjective(remainder, c);
  const A = submatrix(problem.A, remainder.A, rows, variables);
  const linear = problem.rowQ.value.length === 0;
  const reduced = {
    Q: submatrix(problem.Q, remainder.Q, variables, variables),
    c: gather(c, variables),
    constant,
    ...(linear ? { A, rowQ: noRowQuadratics(rows.count) } : foldQuadraticRows(reduction, A, variables, rows)),
    rowLower: gather(remainder.rowLower, rows),
    rowUpper: gather(remainder.rowUpper, rows),
    lower: gather(remainder.lower, variables),
    upper: gather(remainder.upper, variables),
  };
  const kept = ({ count, place }: Numbering): Numbering => ({ count, place: place.slice() });
  return { reduced, variables: kept(variables), rows: kept(rows) };
}
