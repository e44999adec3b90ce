import type { Problem } from "../solver/model/problem.js";
import type { Solution } from "../solver/model/solution.js";
import { counted, formatNumber } from "../solver/text.js";
import { type Content, clip } from "./html.js";
import { section, widget } from "./layout.js";
import type { Cell, Column } from "./widgets.js";

const MOST_VARIABLES = 5000;
const MOST_ROWS = 2000;
const PAGE_SIZE = 10;
const PRICE_DIGITS = 6;

type Side = "=" | "≥" | "≤";

export function variablesSection({ variables, status }: Solution, problem: Problem | undefined): Content {
  const { names, values, duals } = variables;
  if (names.length === 0) return null;
  const shown = largest(Int32Array.from(names.keys()), values, MOST_VARIABLES);
  const bounds = (j: number): Cell[] => (problem ? [problem.lower[j], problem.upper[j]].map(finite) : []);
  const rows = shown.map((j) => [clip(names[j]), short(values[j]), short(duals[j], PRICE_DIGITS), ...bounds(j)]);
  const columns = columnsOf("Variable", "Value", "Reduced cost", ...(problem ? ["Lower", "Upper"] : []));
  return section(
    status === "optimal" ? "Variables" : "Variables at the best point",
    shown.length < names.length &&
      `Of ${counted(names.length, "variable")}, this page holds the ${counted(shown.length, "largest value")}. solution.json has them all.`,
    widget({ widget: "table", noun: "variable", columns, rows, pageSize: PAGE_SIZE }),
  );
}

export function bindingRowsSection(solution: Solution, problem: Problem): Content {
  const { names, duals } = solution.constraints;
  if (names.length === 0) return null;
  const sideOf = (i: number): Side | null => bindingSide(solution, problem, i);
  const boundOf = (i: number): string =>
    `${sideOf(i)} ${formatNumber(sideOf(i) === "≤" ? problem.rowUpper[i] : problem.rowLower[i])}`;
  const binding = Int32Array.from(names.keys()).filter((i) => sideOf(i) !== null);
  if (binding.length === 0) return section("Binding rows", "No row is at a bound.", null);
  const shown = largest(binding, duals, MOST_ROWS).sort((a, b) => Math.abs(duals[b]) - Math.abs(duals[a]));
  const rows = shown.map((i) => [clip(names[i]), boundOf(i), short(duals[i], PRICE_DIGITS)]);
  const [name, price] = columnsOf("Row", "Shadow price");
  const columns: Column[] = [name, { heading: "Bound", kind: "text" }, price];
  return section(
    "Binding rows",
    [
      `At a bound: ${counted(binding.length)} of ${counted(names.length, "row")}. `,
      "A shadow price is the objective's rate of change as that bound rises.",
      shown.length < binding.length && ` This page holds the ${counted(shown.length, "largest price")}.`,
    ],
    widget({ widget: "table", noun: "row", columns, rows, pageSize: PAGE_SIZE }),
  );
}

/**
 * An interior point stops short of its bounds, by up to the square root of the tolerance. A row binds when its slack
 * is within the tolerance, or is within that root and smaller than its price.
 */
function bindingSide({ constraints, settings }: Solution, { rowLower, rowUpper }: Problem, i: number): Side | null {
  if (rowLower[i] === rowUpper[i]) return "=";
  const value = constraints.values[i];
  const atLower = value - rowLower[i] <= rowUpper[i] - value;
  const slack = atLower ? value - rowLower[i] : rowUpper[i] - value;
  const scale = 1 + Math.abs(value);
  const priced = Math.min(Math.abs(constraints.duals[i]), Math.sqrt(settings.tolerance) * scale);
  if (slack > Math.max(settings.tolerance * scale, priced)) return null;
  return atLower ? "≥" : "≤";
}

/** The `count` candidates whose values are largest in size, in their own order. */
function largest(candidates: Int32Array, values: readonly number[], count: number): number[] {
  if (candidates.length <= count) return Array.from(candidates);
  const sizes = new Float64Array(candidates.length).map((_, k) => Math.abs(values[candidates[k]])).sort();
  const kept = sizes.subarray(-count);
  const cutoff = kept[0];
  let ties = kept.lastIndexOf(cutoff) + 1;
  const isKept = (size: number): boolean => size > cutoff || (size === cutoff && ties-- > 0);
  return Array.from(candidates.filter((k) => isKept(Math.abs(values[k]))));
}

function columnsOf(name: string, ...numbers: string[]): Column[] {
  return [{ heading: name, kind: "name" }, ...numbers.map((heading): Column => ({ heading, kind: "number" }))];
}

function short(value: number, digits = 8): number {
  return Number(value.toPrecision(digits));
}

function finite(bound: number): Cell {
  return Number.isFinite(bound) ? short(bound) : null;
}
