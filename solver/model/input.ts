// The plain form of a problem: what the library's `solve` takes, and what a plain JSON file holds.

import { emptyMatrix } from "../linalg/sparse.js";
import { shortened } from "../text.js";
import {
  type Dimension,
  fieldsOf,
  finiteNumber,
  finiteNumbers,
  invalid,
  isList,
  listOf,
  mistake,
  readNames,
  text,
  texts,
} from "./input-checks.js";
import { readCones } from "./input-cones.js";
import { compress, readMatrix, readSymmetric } from "./input-matrix.js";
import { readQuadraticRows } from "./input-quadratics.js";
import type { Problem } from "./problem.js";
import { INFINITE_BOUND } from "./tolerances.js";

export { toPlain } from "./input-plain.js";

const FIELDS = [
  "c",
  "Q",
  "constant",
  "sense",
  "A",
  "quadraticRows",
  "rowLower",
  "rowUpper",
  "lower",
  "upper",
  "cones",
  "name",
  "objectiveName",
  "variableNames",
  "rowNames",
  "warnings",
  "format",
  "$schema",
] as const;

const BOUNDS = ["lower", "upper", "rowLower", "rowUpper"] as const;

type Fields = Partial<Record<(typeof FIELDS)[number], unknown>>;

/** A mistake made in each of a million rows is worth saying only a few times. */
const MAX_WARNINGS = 10;

/** Given warnings go into every log and page. Both limits are far above what a reader makes. */
const GIVEN_WARNINGS = { count: 100, characters: 2000 };

/** Checks a ProblemInput and copies it into a Problem. A mistake is an `invalid` ProblemError that names the field. */
export function toProblem(input: unknown): Problem {
  const fields = fieldsOf(input, "the problem", FIELDS);
  const { format = 1, sense = "minimize", $schema = "", name = "", objectiveName = "obj", constant = 0 } = fields;
  const { Q, A, quadraticRows = [], warnings = [] } = fields;
  if (format !== 1) throw mistake("format", "1, the only version that this release reads", format);
  if (sense !== "minimize" && sense !== "maximize") throw mistake("sense", '"minimize" or "maximize"', sense);
  text($schema, "$schema");

  const c = finiteNumbers(fields.c, "c");
  const variables = { count: c.length, noun: "variable", source: "the length of c" };
  const rows = countRows(fields);
  const [m, n] = [rows.count, variables.count];
  const notes: string[] = [];
  const warn = (note: string): void => {
    if (notes.length < MAX_WARNINGS) notes.push(note);
  };
  const cones = fields.cones === undefined ? undefined : readCones(fields.cones, variables);
  return {
    name: text(name, "name"),
    sense,
    objectiveName: text(objectiveName, "objectiveName"),
    Q: Q === undefined ? emptyMatrix(n, n) : compress(readSymmetric(Q, "Q", variables, warn), "Q", n, n),
    c,
    constant: finiteNumber(constant, "constant"),
    A: A === undefined ? emptyMatrix(m, n) : compress(readMatrix(A, "A", rows, variables), "A", m, n),
    rowQ: readQuadraticRows(quadraticRows, rows, variables, warn),
    rowLower: readBounds(fields.rowLower, "rowLower", rows, -Infinity),
    rowUpper: readBounds(fields.rowUpper, "rowUpper", rows, Infinity),
    lower: readBounds(fields.lower, "lower", variables, -Infinity),
    upper: readBounds(fields.upper, "upper", variables, Infinity),
    ...(cones && { cones }),
    variableNames: readNames(fields.variableNames, "variableNames", variables, "x"),
    rowNames: readNames(fields.rowNames, "rowNames", rows, "c"),
    warnings: [...readWarnings(warnings), ...notes],
  };
}

/** The same problem with other costs and bounds, which are checked as `toProblem` checks them. It shares the rest. */
export function withChanges(problem: Problem, changes: unknown): Problem {
  const { c, constant, ...bounds } = fieldsOf(changes, "the changes", ["c", "constant", ...BOUNDS]);
  const variables = { count: problem.A.columns, noun: "variable", source: "the prepared problem" };
  const rows = { ...variables, count: problem.A.rows, noun: "row" };
  const changed = { ...problem };
  if (c !== undefined) changed.c = finiteNumbers(c, "c", variables);
  if (constant !== undefined) changed.constant = finiteNumber(constant, "constant");
  BOUNDS.forEach((field, k) => {
    if (bounds[field] === undefined) return;
    changed[field] = readBounds(bounds[field], field, k < 2 ? variables : rows, k % 2 ? Infinity : -Infinity);
  });
  return changed;
}

/** The count is the length of an array that is really there, so no input can ask for more memory than it is long. */
function countRows(fields: Fields): Dimension {
  const { A, quadraticRows, rowLower, rowUpper } = fields;
  const source = (["A", "rowLower", "rowUpper", "rowNames"] as const).find((field) => isList(fields[field]));
  const count = source ? listOf(fields[source], source).length : 0;
  const isSparse = typeof A === "object" && A !== null;
  const hasRows = source ? count > 0 : isSparse || (isList(quadraticRows) && quadraticRows.length > 0);
  if (hasRows && rowLower === undefined && rowUpper === undefined) {
    throw invalid(
      "The rows have no bounds: give rowLower, rowUpper or both. For equalities, give both the same values.",
    );
  }
  if (!source && (hasRows || typeof rowLower === "number" || typeof rowUpper === "number")) {
    throw invalid("The number of rows is not known: give rowLower or rowUpper as an array, with one entry a row.");
  }
  return { count, noun: "row", source: `the length of ${source ?? "rowLower"}` };
}

function readBounds(given: unknown, field: string, size: Dimension, none: number): Float64Array {
  const bounds = new Float64Array(size.count);
  const read = (bound: unknown, k?: number): number => {
    if (bound === null) return none;
    if (typeof bound === "number") {
      if (Math.abs(bound) < INFINITE_BOUND) return bound;
      if (bound * none > 0) return none;
    }
    const expected = `a number ${none < 0 ? "below 1e20" : "above -1e20"}, or null for no bound`;
    throw mistake(k === undefined ? field : `${field}[${k}]`, expected, bound);
  };
  if (!isList(given)) return bounds.fill(read(given ?? null));
  listOf(given, field, size);
  for (let k = 0; k < bounds.length; k++) bounds[k] = read(given[k], k);
  return bounds;
}

function readWarnings(given: unknown): string[] {
  const { count, characters } = GIVEN_WARNINGS;
  const all = texts(given, "warnings");
  const kept = all.slice(0, count).map((warning) => shortened(warning, characters));
  return all.length > count ? [...kept.slice(0, -1), `${all.length - count + 1} more warnings are left out.`] : kept;
}
