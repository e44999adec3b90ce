// A row with two sides that a format cannot hold as one is written as two rows, and joined again in reading.
import { accumulate, type SparseMatrix, transpose } from "../linalg/sparse.js";
import type { Problem } from "../model/problem.js";
import { NamePool, SHORTENED_NAME, type Spelling } from "./names.js";
import type { Note } from "./notes.js";

/** Where each chosen group starts once they are laid end to end, and the old position of each entry. */
function gather(from: Int32Array, groups: readonly number[]): { start: Int32Array; positions: Int32Array } {
  const start = new Int32Array(groups.length + 1);
  for (let k = 0; k < groups.length; k++) start[k + 1] = from[groups[k] + 1] - from[groups[k]];
  const positions = new Int32Array(accumulate(start)[groups.length]);
  for (let k = 0; k < groups.length; k++) {
    for (let p = start[k]; p < start[k + 1]; p++) positions[p] = from[groups[k]] + p - start[k];
  }
  return { start, positions };
}

/** The problem with the given rows, which may leave some out or take one twice. Bounds and names are fresh copies. */
function withRows(problem: Problem, byRow: SparseMatrix, rows: readonly number[]): Problem & { rowNames: string[] } {
  const { rowQ } = problem;
  const linear = gather(byRow.start, rows);
  const quadratic = gather(rowQ.start, rows);
  return {
    ...problem,
    A: transpose({
      rows: byRow.rows,
      columns: rows.length,
      start: linear.start,
      index: linear.positions.map((p) => byRow.index[p]),
      value: Float64Array.from(linear.positions, (p) => byRow.value[p]),
    }),
    rowQ: {
      start: quadratic.start,
      i: quadratic.positions.map((p) => rowQ.i[p]),
      j: quadratic.positions.map((p) => rowQ.j[p]),
      value: Float64Array.from(quadratic.positions, (p) => rowQ.value[p]),
    },
    rowLower: Float64Array.from(rows, (row) => problem.rowLower[row]),
    rowUpper: Float64Array.from(rows, (row) => problem.rowUpper[row]),
    rowNames: rows.map((row) => problem.rowNames[row]),
  };
}

/** Each ranged row that `fits` turns down keeps its lower side, and is followed by a copy that has the upper one. */
export function splitRows(
  source: Problem,
  spell: Spelling,
  fits: (lower: number, upper: number) => boolean,
): { problem: Problem; notes: Note[] } {
  const rows: number[] = [];
  source.rowLower.forEach((lower, row) => {
    const upper = source.rowUpper[row];
    rows.push(row);
    if (lower !== upper && Number.isFinite(upper - lower) && !fits(lower, upper)) rows.push(row);
  });
  const notes: Note[] = [];
  if (rows.length === source.rowNames.length) return { problem: source, notes };
  const problem = withRows(source, transpose(source.A), rows);
  const { rowNames, rowLower, rowUpper } = problem;
  const pool = new NamePool([...rowNames, problem.objectiveName]);
  for (let r = 1; r < rows.length; r++) {
    if (rows[r] !== rows[r - 1]) continue;
    rowUpper[r - 1] = Infinity;
    rowLower[r] = -Infinity;
    rowNames[r] = pool.fresh(spell(`${rowNames[r].slice(0, SHORTENED_NAME)}_upper`));
    notes.push(["upper", rowNames[r], rowNames[r - 1]]);
  }
  return { problem, notes };
}

function repeatsGroupBefore(start: Int32Array, group: number, arrays: readonly ArrayLike<number>[]): boolean {
  const length = start[group + 1] - start[group];
  if (start[group] - start[group - 1] !== length) return false;
  for (let p = start[group]; p < start[group + 1]; p++) {
    if (arrays.some((array) => array[p] !== array[p - length])) return false;
  }
  return true;
}

/** Undoes `splitRows`. A pair that has been edited since, and no longer says the same, stays two rows. */
export function joinRows(source: Problem, lowerSideOf: (name: string) => string | undefined): Problem {
  const { rowNames, rowQ } = source;
  if (!rowNames.some((name) => lowerSideOf(name) !== undefined)) return source;
  const byRow = transpose(source.A);
  const rowUpper = source.rowUpper.slice();
  const rows = [0];
  for (let r = 1; r < rowNames.length; r++) {
    const joins =
      rows.at(-1) === r - 1 &&
      lowerSideOf(rowNames[r]) === rowNames[r - 1] &&
      rowUpper[r - 1] === Infinity &&
      source.rowLower[r] === -Infinity &&
      repeatsGroupBefore(byRow.start, r, [byRow.index, byRow.value]) &&
      repeatsGroupBefore(rowQ.start, r, [rowQ.i, rowQ.j, rowQ.value]);
    if (joins) rowUpper[r - 1] = rowUpper[r];
    else rows.push(r);
  }
  return withRows({ ...source, rowUpper }, byRow, rows);
}
