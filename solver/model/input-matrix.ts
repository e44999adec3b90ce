// Reads the three ways of writing a matrix.
import { Entries, Triplets } from "../linalg/entries.js";
import type { SparseMatrix } from "../linalg/sparse.js";
import * as check from "./input-checks.js";
import { type Dimension, invalid, mistake } from "./input-checks.js";
import type { RowQuadratics } from "./problem.js";

type Visit = (row: number, column: number, value: number) => void;
type Warn = (text: string) => void;

export function readMatrix(given: unknown, field: string, rows: Dimension, columns: Dimension): SparseMatrix {
  const entries = new Triplets();
  visitEntries(given, field, rows, columns, [], (i, j, value) => entries.add(i, j, value));
  return withoutOverflow(entries.toMatrix(rows.count, columns.count), field);
}

/** The lower triangle of the symmetric matrix that `given` stands for. */
export function readSymmetric(given: unknown, field: string, size: Dimension, warn: Warn): SparseMatrix {
  const entries = new Triplets();
  visitLowerTriangle(given, field, size, warn, (i, j, value) => entries.add(i, j, value));
  return withoutOverflow(entries.toMatrix(size.count, size.count), field);
}

export function readQuadraticRows(given: unknown, rows: Dimension, variables: Dimension, warn: Warn): RowQuadratics {
  const list = check.listOf(given, "quadraticRows");
  const entries = new Entries();
  const taken = new Set<number>();
  for (let k = 0; k < list.length; k++) {
    const field = `quadraticRows[${k}]`;
    const fields = check.fieldsOf(list[k], field, ["row", "Q"]);
    const row = check.indexOf(fields.row, `${field}.row`, rows);
    if (taken.has(row)) throw invalid(`${field}.row is ${row}, but that row already has a Q.`);
    taken.add(row);
    visitLowerTriangle(fields.Q, `${field}.Q`, variables, warn, (i, j, value) => entries.add(row, i, j, value));
  }
  const { start, i, j, value } = withoutOverflow(entries.merge(rows.count), "quadraticRows");
  return { start, i, j, value };
}

function withoutOverflow<Sums extends { readonly value: Float64Array }>(sums: Sums, field: string): Sums {
  for (let p = 0; p < sums.value.length; p++) {
    if (!Number.isFinite(sums.value[p]))
      throw invalid(`${field} has repeated entries whose sum is too large for a number.`);
  }
  return sums;
}

function visitLowerTriangle(given: unknown, field: string, size: Dimension, warn: Warn, visit: Visit): void {
  const triangle = (given as { triangle?: unknown } | undefined)?.triangle;
  if (triangle !== undefined && triangle !== "lower" && triangle !== "upper") {
    throw mistake(`${field}.triangle`, '"lower" or "upper"', triangle);
  }
  const seen = { lower: false, upper: false };
  visitEntries(given, field, size, size, ["triangle"], (row, column, value) => {
    if (row === column) return visit(row, row, value);
    const side = row > column ? "lower" : "upper";
    if (triangle !== undefined && side !== triangle) {
      throw invalid(`${field} has an entry at (${row}, ${column}), outside the ${triangle} triangle that it declares.`);
    }
    if (row > column) seen.lower = true;
    else seen.upper = true;
    visit(Math.max(row, column), Math.min(row, column), triangle ? value : value / 2);
  });
  if (triangle !== undefined || seen.lower === seen.upper) return;
  const side = seen.lower ? "lower" : "upper";
  warn(
    `${field} has entries in its ${side} triangle only, and was read as ½(Q + Qᵀ), which halves those off the diagonal. ` +
      `If it is one half of a symmetric matrix, give it in a sparse form with triangle: "${side}".`,
  );
}

/** Passes over zeros. `extra` names the fields that a sparse form may have beside its own. */
function visitEntries(
  given: unknown,
  field: string,
  rows: Dimension,
  columns: Dimension,
  extra: readonly string[],
  visit: Visit,
): void {
  if (check.isList(given)) {
    for (let i = 0, { length } = check.listOf(given, field, rows); i < length; i++) {
      const line = check.finiteNumbers(given[i], `${field}[${i}]`, columns);
      for (let j = 0; j < line.length; j++) if (line[j] !== 0) visit(i, j, line[j]);
    }
    return;
  }
  if (typeof given !== "object" || given === null) {
    throw mistake(field, "an array of rows, { i, j, value } or { start, index, value }", given);
  }
  const compressed = "start" in given || "index" in given;
  const fields = check.fieldsOf(given, field, [...(compressed ? ["start", "index"] : ["i", "j"]), "value", ...extra]);
  const value = check.finiteNumbers(fields.value, `${field}.value`);
  const alongValue = (name: string, range: Dimension): Int32Array => {
    const list = check.listOf(fields[name], `${field}.${name}`);
    if (list.length !== value.length) {
      throw invalid(`${field}.${name} has length ${list.length}, but ${field}.value has length ${value.length}.`);
    }
    return check.indices(list, `${field}.${name}`, range);
  };
  const i = alongValue(compressed ? "index" : "i", rows);
  const j = compressed ? columnsOf(fields.start, field, columns, value.length) : alongValue("j", columns);
  for (let p = 0; p < value.length; p++) if (value[p] !== 0) visit(i[p], j[p], value[p]);
}

function columnsOf(given: unknown, matrix: string, columns: Dimension, entries: number): Int32Array {
  const field = `${matrix}.start`;
  const start = check.finiteNumbers(given, field);
  const last = columns.count;
  if (start.length !== last + 1) {
    throw invalid(`${field} has length ${start.length}, but needs ${last + 1}, as ${check.howMany(columns)}.`);
  }
  if (start[0] !== 0) throw mistake(`${field}[0]`, "0", start[0]);
  if (start[last] !== entries) {
    throw mistake(`${field}[${last}]`, `${entries}, the length of ${matrix}.value`, start[last]);
  }
  const column = new Int32Array(entries);
  for (let j = 0; j < last; j++) {
    const end = start[j + 1];
    if (!Number.isInteger(end) || end < start[j] || end > entries) {
      throw mistake(`${field}[${j + 1}]`, `a whole number from ${start[j]} to ${entries}`, end);
    }
    for (let p = start[j]; p < end; p++) column[p] = j;
  }
  return column;
}
