import { ConeBuilder } from "./cone-builder.js";
import { Entries, type MergedEntries } from "./entries.js";
import { ProblemError } from "./errors.js";
import type { Problem, Sense } from "./problem.js";
import { INFINITE_BOUND } from "./tolerances.js";

/** Stands for the objective wherever a row's index is asked for. */
export const OBJECTIVE = -1;

/** Adding zero turns -0 into 0, so that equal problems are equal bit for bit. */
export function asBound(value: number): number {
  return Math.abs(value) >= INFINITE_BOUND ? value * Infinity : value + 0;
}

function bounds(values: number[], side: "lower" | "upper", label: (index: number) => string): Float64Array {
  const impossible = side === "lower" ? Infinity : -Infinity;
  const result = new Float64Array(values);
  for (let k = 0; k < result.length; k++) {
    result[k] = asBound(result[k]);
    if (result[k] === impossible || Number.isNaN(result[k])) {
      const rule = `a magnitude of ${INFINITE_BOUND.toExponential()} or more means infinity`;
      throw new ProblemError(
        "invalid",
        `The ${side} bound of ${label(k)} is ${values[k]}, which nothing meets: ${rule}.`,
      );
    }
  }
  return result;
}

function requireFinite(values: Float64Array, label: (position: number) => string): void {
  for (let p = 0; p < values.length; p++) {
    if (!Number.isFinite(values[p])) {
      throw new ProblemError("invalid", `A coefficient of ${label(p)} comes to ${values[p]}; it must be finite.`);
    }
  }
}

function groupOf({ start }: MergedEntries, position: number): number {
  return start.findIndex((first) => first > position) - 1;
}

/** Collects a problem in any order, and gives it the invariants of `Problem`. Indices must be in range. */
export class ProblemBuilder {
  name = "";
  sense: Sense = "minimize";
  objectiveName = "obj";
  constant = 0;
  readonly variableNames: string[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly rowNames: string[] = [];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly cones = new ConeBuilder();
  private readonly costs = new Entries();
  private readonly linear = new Entries();
  private readonly objectiveQ = new Entries();
  private readonly rowQ = new Entries();

  addVariable(name: string, lower: number, upper: number): number {
    this.lower.push(lower);
    this.upper.push(upper);
    return this.variableNames.push(name) - 1;
  }

  /** Adds bounds to those that a variable has. */
  tighten(column: number, lower: number, upper: number): void {
    this.lower[column] = Math.max(this.lower[column], lower);
    this.upper[column] = Math.min(this.upper[column], upper);
  }

  addRow(name: string, lower: number, upper: number): number {
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
    return this.rowNames.push(name) - 1;
  }

  /** Adds value·x[column] to a row or to the objective. */
  addLinear(row: number, column: number, value: number): void {
    if (value === 0) return;
    if (row === OBJECTIVE) this.costs.add(0, column, 0, value);
    else this.linear.add(column, row, 0, value);
  }

  /** Adds to entry (i, j) of the symmetric Q in ½xᵀQx, and so to its mirror: value/2·xᵢ², or value·xᵢxⱼ. */
  addQuadratic(row: number, i: number, j: number, value: number): void {
    if (value === 0) return;
    if (row === OBJECTIVE) this.objectiveQ.add(Math.min(i, j), Math.max(i, j), 0, value);
    else this.rowQ.add(row, Math.max(i, j), Math.min(i, j), value);
  }

  /** Adds value·xᵢxⱼ, as it would be written by hand. */
  addProduct(row: number, i: number, j: number, value: number): void {
    this.addQuadratic(row, i, j, i === j ? 2 * value : value);
  }

  variableLabel(column: number): string {
    return `variable ${JSON.stringify(this.variableNames[column])}`;
  }

  rowLabel(row: number): string {
    return row === OBJECTIVE ? "the objective" : `row ${JSON.stringify(this.rowNames[row])}`;
  }

  /** Repeated entries are summed. `onRepeats` hears how many there were in each part, and where the first is. */
  build(onRepeats?: (count: number, first: string, quadratic: boolean) => void): Problem {
    const columns = this.variableNames.length;
    const rows = this.rowNames.length;
    const costs = this.costs.merge(1);
    const A = this.linear.merge(columns);
    const Q = this.objectiveQ.merge(columns);
    const rowQ = this.rowQ.merge(rows);
    const variable = (column: number): string => this.variableLabel(column);
    const row = (index: number): string => this.rowLabel(index);

    requireFinite(Float64Array.of(this.constant), () => row(OBJECTIVE));
    requireFinite(costs.value, (p) => variable(costs.i[p]));
    requireFinite(A.value, (p) => row(A.i[p]));
    requireFinite(Q.value, (p) => variable(Q.i[p]));
    requireFinite(rowQ.value, (p) => row(groupOf(rowQ, p)));

    const report = (count: number, index: number, ...factors: number[]): void =>
      onRepeats?.(count, `${factors.map(variable).join(" times ")} in ${row(index)}`, factors.length > 1);
    if (costs.firstRepeat) report(costs.repeats, OBJECTIVE, costs.firstRepeat.i);
    if (A.firstRepeat) report(A.repeats, A.firstRepeat.i, A.firstRepeat.group);
    if (Q.firstRepeat) report(Q.repeats, OBJECTIVE, Q.firstRepeat.group, Q.firstRepeat.i);
    if (rowQ.firstRepeat) report(rowQ.repeats, rowQ.firstRepeat.group, rowQ.firstRepeat.j, rowQ.firstRepeat.i);

    const cones = this.cones.build(columns);
    const c = new Float64Array(columns);
    for (let p = 0; p < costs.value.length; p++) c[costs.i[p]] = costs.value[p];
    return {
      name: this.name,
      sense: this.sense,
      objectiveName: this.objectiveName,
      variableNames: this.variableNames,
      rowNames: this.rowNames,
      warnings: [],
      Q: { rows: columns, columns, start: Q.start, index: Q.i, value: Q.value },
      c,
      constant: this.constant + 0,
      A: { rows, columns, start: A.start, index: A.i, value: A.value },
      rowQ: { start: rowQ.start, i: rowQ.i, j: rowQ.j, value: rowQ.value },
      rowLower: bounds(this.rowLower, "lower", row),
      rowUpper: bounds(this.rowUpper, "upper", row),
      lower: bounds(this.lower, "lower", variable),
      upper: bounds(this.upper, "upper", variable),
      ...(cones && { cones }),
    };
  }
}
