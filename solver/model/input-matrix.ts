// Reads the three ways of writing a matrix into checked triplets.
import { fromTriplets, type SparseMatrix } from "../linalg/sparse.js";
import {
  type Dimension,
  fieldsOf,
  finiteNumber,
  finiteNumbers,
  howMany,
  indices,
  invalid,
  isList,
  listOf,
  mistake,
} from "./input-checks.js";

/** Triplets that are the reader's own copy, and so may be changed in place. */
interface CheckedTriplets {
  readonly i: Int32Array;
  readonly j: Int32Array;
  readonly value: Float64Array;
}

const TRIPLET_FIELDS = ["i", "j", "value"];
const COMPRESSED_FIELDS = ["start", "index", "value"];

export function readMatrix(given: unknown, field: string, rows: Dimension, columns: Dimension): CheckedTriplets {
  return readEntries(given, field, { rows, columns, extraFields: [] });
}

/** The lower triangle of the symmetric matrix that `given` stands for. */
export function readSymmetric(
  given: unknown,
  field: string,
  size: Dimension,
  warn: (text: string) => void,
): CheckedTriplets {
  const entries = readEntries(given, field, { rows: size, columns: size, extraFields: ["triangle"] });
  const { triangle } = given as { triangle?: unknown };
  if (triangle !== undefined && triangle !== "lower" && triangle !== "upper") {
    throw mistake(`${field}.triangle`, '"lower" or "upper"', triangle);
  }
  const { i, j, value } = entries;
  const seen = { lower: false, upper: false };
  for (let p = 0; p < value.length; p++) {
    const row = i[p];
    const column = j[p];
    if (row === column) continue;
    if (row < column) {
      i[p] = column;
      j[p] = row;
    }
    if (value[p] === 0) continue;
    const side = row > column ? "lower" : "upper";
    if (triangle === undefined) value[p] /= 2;
    else if (side !== triangle) {
      throw invalid(`${field} has an entry at (${row}, ${column}), outside the ${triangle} triangle that it declares.`);
    }
    if (row > column) seen.lower = true;
    else seen.upper = true;
  }
  if (triangle === undefined && seen.lower !== seen.upper) {
    const side = seen.lower ? "lower" : "upper";
    warn(
      `${field} has entries in its ${side} triangle only, and was read as ½(Q + Qᵀ), which halves those off the diagonal. ` +
        `If it is one half of a symmetric matrix, give it in a sparse form with triangle: "${side}".`,
    );
  }
  return entries;
}

export function compress(entries: CheckedTriplets, field: string, rows: number, columns: number): SparseMatrix {
  const matrix = fromTriplets(rows, columns, entries);
  refuseOverflow(matrix.value, field);
  return matrix;
}

export function refuseOverflow(sums: Float64Array, field: string): void {
  for (let p = 0; p < sums.length; p++) {
    if (!Number.isFinite(sums[p])) throw invalid(`${field} has repeated entries whose sum is too large for a number.`);
  }
}

interface Shape {
  readonly rows: Dimension;
  readonly columns: Dimension;
  readonly extraFields: readonly string[];
}

function readEntries(given: unknown, field: string, shape: Shape): CheckedTriplets {
  if (isList(given)) return readDense(given, field, shape);
  if (typeof given !== "object" || given === null) {
    throw mistake(field, "an array of rows, { i, j, value } or { start, index, value }", given);
  }
  const compressed = "start" in given || "index" in given;
  const fields = fieldsOf(given, field, [...(compressed ? COMPRESSED_FIELDS : TRIPLET_FIELDS), ...shape.extraFields]);
  const value = finiteNumbers(fields.value, `${field}.value`);
  const alongValue = (name: string, range: Dimension): Int32Array => {
    const list = listOf(fields[name], `${field}.${name}`);
    if (list.length !== value.length) {
      throw invalid(`${field}.${name} has length ${list.length}, but ${field}.value has length ${value.length}.`);
    }
    return indices(list, `${field}.${name}`, range);
  };
  return compressed
    ? { i: alongValue("index", shape.rows), j: columnsOf(fields.start, field, shape.columns, value.length), value }
    : { i: alongValue("i", shape.rows), j: alongValue("j", shape.columns), value };
}

function columnsOf(given: unknown, matrix: string, columns: Dimension, entries: number): Int32Array {
  const field = `${matrix}.start`;
  const start = finiteNumbers(given, field);
  const last = columns.count;
  if (start.length !== last + 1) {
    throw invalid(`${field} has length ${start.length}, but needs ${last + 1}, as ${howMany(columns)}.`);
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

function readDense(given: ArrayLike<unknown>, field: string, { rows, columns }: Shape): CheckedTriplets {
  const lines = Array.from(listOf(given, field, rows), (line, r) => listOf(line, `${field}[${r}]`, columns));
  let count = 0;
  for (const line of lines) for (let k = 0; k < line.length; k++) if (line[k] !== 0) count++;
  const entries = { i: new Int32Array(count), j: new Int32Array(count), value: new Float64Array(count) };
  let p = 0;
  lines.forEach((line, r) => {
    for (let k = 0; k < line.length; k++) {
      const entry = line[k];
      if (entry === 0) continue;
      entries.i[p] = r;
      entries.j[p] = k;
      entries.value[p++] = Number.isFinite(entry) ? (entry as number) : finiteNumber(entry, `${field}[${r}][${k}]`);
    }
  });
  return entries;
}
