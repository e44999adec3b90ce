import type { Problem } from "../solver/model/problem.js";
import type { Solution } from "../solver/model/solution.js";
import { counted, formatNumber } from "../solver/text.js";
import { type Content, clip } from "./html.js";
import { section, widget } from "./layout.js";
import type { Cell, Column } from "./widgets.js";

const MOST_VARIABLES = 5000;
const MOST_ROWS = 2000;
const PAGE_SIZE = 12;
const PRICE_DIGITS = 6;

type Side = "=" | "≥" | "≤";

/** The answer itself: the largest values first, and the zeros folded away. */
export function variablesSection(solution: Solution, problem: Problem | undefined): Content {
  const { names, values, duals } = solution.variables;
  if (names.length === 0) return null;
  const isZero = zeroTest(solution, problem);
  const sizes = values.map((value, j) => (isZero(j) ? 0 : Math.abs(value)));
  const nonzero = sizes.reduce((count, size) => count + Number(size > 0), 0);
  const shown = largest(Int32Array.from(names.keys()), sizes, MOST_VARIABLES);
  const bounds = (j: number): Cell[] => (problem ? [problem.lower[j], problem.upper[j]].map(finite) : []);
  const rows = shown.map((j) => [clip(names[j]), short(values[j]), short(duals[j], PRICE_DIGITS), ...bounds(j)]);
  const [name, ...figures] = columnsOf("Variable", "Reduced cost", ...(problem ? ["Lower", "Upper"] : []));
  const columns: Column[] = [name, { heading: "Value", kind: "bar" }, ...figures];
  const folded = nonzero > 0 ? { from: nonzero, label: "Show zeros" } : undefined;
  return section(
    solution.status === "optimal" ? "Variables" : "Variables at the best point",
    [
      nonzero === 0 && "All are zero.",
      nonzero > 0 && `Not zero: ${counted(nonzero)} of ${counted(names.length, "variable")}, the largest first.`,
      shown.length < names.length && ` This page holds ${counted(shown.length)}, and solution.json has them all.`,
    ],
    widget({ widget: "table", noun: "variable", columns, rows, pageSize: PAGE_SIZE, folded }),
  );
}

/** A value is zero within the tolerance, or at a bound of zero by the test that a row binds. */
function zeroTest({ variables, settings }: Solution, problem: Problem | undefined): (j: number) => boolean {
  const { values, duals } = variables;
  const scale = Math.min(
    1,
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
  );
  const priceAtZero = (j: number): number => (problem?.lower[j] === 0 || problem?.upper[j] === 0 ? duals[j] : 0);
  return (j) => isClosed(Math.abs(values[j]), priceAtZero(j), scale, settings.tolerance);
}

/**
 * An interior point stops short of its bounds, by up to the square root of the tolerance. A slack counts as none when
 * it is within the tolerance, or is within that root and smaller than its price.
 */
function isClosed(slack: number, price: number, scale: number, tolerance: number): boolean {
  return slack <= Math.max(tolerance * scale, Math.min(Math.abs(price), Math.sqrt(tolerance) * scale));
}

/** Each cone as a norm and its limit, the largest price first. */
export function conesSection({ cones, settings }: Solution, problem: Problem): Content {
  const types = problem.cones?.types;
  if (!cones || !types) return null;
  const { names, sizes, values, duals } = cones;
  const starts = [0];
  for (const [k, size] of sizes.entries()) starts.push(starts[k] + size);
  const prices = sizes.map((_, k) => -duals[starts[k]]);
  const measure = (k: number): { norm: number; limit: number; binds: boolean } => {
    const [start, isRotated] = [starts[k], types[k] === "rotated"];
    const limit = isRotated ? Math.sqrt(Math.max(0, 2 * values[start] * values[start + 1])) : values[start];
    const norm = Math.sqrt(values.slice(start + (isRotated ? 2 : 1), starts[k + 1]).reduce((sum, v) => sum + v * v, 0));
    return { norm, limit, binds: isClosed(limit - norm, prices[k], 1 + norm, settings.tolerance) };
  };
  const binding = names.reduce((count, _, k) => count + Number(measure(k).binds), 0);
  const shown = largest(Int32Array.from(names.keys()), prices, MOST_ROWS);
  const rows = shown.map((k) => {
    const { norm, limit, binds } = measure(k);
    return [
      clip(names[k]),
      binds ? "binding" : "slack",
      types[k],
      sizes[k],
      short(norm),
      short(limit),
      short(prices[k], PRICE_DIGITS),
    ];
  });
  const [name, ...figures] = columnsOf("Cone", "Entries", "Norm", "Limit", "Shadow price");
  const columns: Column[] = [name, { heading: "State", kind: "text" }, { heading: "Type", kind: "text" }, ...figures];
  return section(
    "Cones",
    [
      `Binding: ${counted(binding)} of ${counted(names.length, "cone")}. Each holds a norm within a limit. `,
      "A shadow price is the objective's rate of change as the cone's first entry rises.",
      shown.length < names.length && ` This page holds the ${counted(shown.length, "largest price")}.`,
    ],
    widget({ widget: "table", noun: "cone", columns, rows, pageSize: PAGE_SIZE }),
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
  const shown = largest(binding, duals, MOST_ROWS);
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

function bindingSide({ constraints, settings }: Solution, { rowLower, rowUpper }: Problem, i: number): Side | null {
  if (rowLower[i] === rowUpper[i]) return "=";
  const value = constraints.values[i];
  const atLower = value - rowLower[i] <= rowUpper[i] - value;
  const slack = atLower ? value - rowLower[i] : rowUpper[i] - value;
  if (!isClosed(slack, constraints.duals[i], 1 + Math.abs(value), settings.tolerance)) return null;
  return atLower ? "≥" : "≤";
}

/** The `count` candidates whose values are largest in size, the largest first. */
function largest(candidates: Int32Array, values: readonly number[], count: number): number[] {
  const bySize = (a: number, b: number): number => Math.abs(values[b]) - Math.abs(values[a]);
  if (candidates.length <= count) return Array.from(candidates).sort(bySize);
  const sizes = new Float64Array(candidates.length).map((_, k) => Math.abs(values[candidates[k]])).sort();
  const kept = sizes.subarray(-count);
  const cutoff = kept[0];
  let ties = kept.lastIndexOf(cutoff) + 1;
  const isKept = (size: number): boolean => size > cutoff || (size === cutoff && ties-- > 0);
  return Array.from(candidates.filter((k) => isKept(Math.abs(values[k])))).sort(bySize);
}

function columnsOf(name: string, ...numbers: string[]): Column[] {
  return [{ heading: name, kind: "name" }, ...numbers.map((heading): Column => ({ heading, kind: "number" }))];
}

function short(value: number, digits = 8): number {
  return value === 0 ? 0 : Number(value.toPrecision(digits));
}

function finite(bound: number): Cell {
  return Number.isFinite(bound) ? short(bound) : null;
}
