import { OBJECTIVE } from "../../model/builder.js";
import { quote, unsupported } from "../faults.js";
import { Stated } from "../stated.js";
import { DROPPED, type MpsModel } from "./model.js";
import { farSide } from "./range.js";

const DISCRETE_BOUNDS = new Map([
  ["BV", "binary (integer) variables"],
  ["LI", "integer variables"],
  ["UI", "integer variables"],
  ["SC", "semi-continuous variables"],
  ["SI", "semi-integer variables"],
]);

const BOUND_TYPES = new Map([
  ["LO", { lower: true, upper: false, valued: true }],
  ["UP", { lower: false, upper: true, valued: true }],
  ["FX", { lower: true, upper: true, valued: true }],
  ["MI", { lower: true, upper: false, valued: false }],
  ["PL", { lower: false, upper: true, valued: false }],
  ["FR", { lower: true, upper: true, valued: false }],
]);

/** Reads RHS, RANGES and BOUNDS. They may come in any order, so they take effect together, in `finish`. */
export class BoundSections {
  private readonly firstSets = new Map<string, string>();
  /** From the objective on, so a row's side is at `row - OBJECTIVE`. */
  private readonly sides = new Stated();
  private readonly ranges = new Map<number, { value: number; text: string }>();
  private readonly lower = new Stated();
  private readonly upper = new Stated();

  constructor(private readonly model: MpsModel) {}

  readRowValues(section: "RHS" | "RANGES"): void {
    const { model } = this;
    const { lines } = model;
    if (lines.count < 2 || lines.count > 5) throw lines.unexpected("a set's name, then one or two rows with values");
    const first = lines.count % 2;
    const used = first === 0 || this.isFirstSet(section, 0);
    for (let field = first; field < lines.count; field += 2) {
      const row = model.row(field);
      const value = lines.bound(field + 1);
      if (!used || row === DROPPED) continue;
      if (section === "RHS") {
        const type = model.rowTypes[row];
        const side =
          row === OBJECTIVE ? lines.coefficient(field + 1) : model.limit(field + 1, type !== "L", type !== "G");
        this.keepLast(this.sides, row - OBJECTIVE, side, "right-hand side", field);
      } else if (row === OBJECTIVE) {
        model.warn("objective range", "a range on the objective has no effect");
      } else {
        if ((this.ranges.get(row)?.value ?? value) !== value) this.warnOfRepeat("range", field);
        this.ranges.set(row, { value, text: lines.text(field + 1) });
      }
    }
  }

  readBound(): void {
    const { model } = this;
    const { lines } = model;
    const code = lines.keyword(0);
    const type = BOUND_TYPES.get(code);
    if (!type) {
      const feature = DISCRETE_BOUNDS.get(code);
      if (feature) throw unsupported(feature, quote(lines.rest(0)), lines.line);
      throw lines.unexpected("a bound type (LO, UP, FX, FR, MI or PL)", 0);
    }
    if (lines.count > 4 || lines.count < (type.valued ? 3 : 2)) {
      throw lines.unexpected(`${code}, a set's name, a column${type.valued ? " and a value" : ""}`);
    }
    // Some writers give a value to a type that needs none.
    const idleValue = !type.valued && lines.count === 3 && model.findColumn(2) < 0 && model.findColumn(1) >= 0;
    const hasValue = type.valued || lines.count === 4 || (idleValue && !Number.isNaN(lines.value(2)));
    const field = lines.count - (hasValue ? 2 : 1);
    const value = hasValue ? model.limit(field + 1, type.valued && type.lower, type.valued && type.upper) : NaN;
    if (field === 2 && !this.isFirstSet("BOUNDS", 1)) return;
    const column = model.column(field);
    if (type.lower) this.keepLast(this.lower, column, type.valued ? value : -Infinity, "lower bound", field);
    if (type.upper) this.keepLast(this.upper, column, type.valued ? value : Infinity, "upper bound", field);
  }

  finish(): void {
    const { builder, rowTypes, warnings } = this.model;
    this.sides.each((side, index) => {
      const row = index + OBJECTIVE;
      if (row === OBJECTIVE) builder.constant = -side;
      else {
        if (rowTypes[row] !== "L") builder.rowLower[row] = side;
        if (rowTypes[row] !== "G") builder.rowUpper[row] = side;
      }
    });
    this.ranges.forEach(({ value, text }, row) => {
      const side = this.sides.get(row - OBJECTIVE, 0);
      if (rowTypes[row] === "G" || (rowTypes[row] === "E" && value >= 0)) {
        builder.rowUpper[row] = farSide(side, 1, value, text);
      } else builder.rowLower[row] = farSide(side, -1, value, text);
    });
    this.lower.each((value, column) => {
      builder.lower[column] = value;
    });
    this.upper.each((value, column) => {
      builder.upper[column] = value;
      if (value >= 0 || this.lower.has(column)) return;
      builder.lower[column] = -Infinity;
      const fact = `The upper bound of ${builder.variableLabel(column)} is negative and it has no lower bound`;
      warnings.add("negative upper", `${fact}, so that was taken as -infinity, as CPLEX does; HiGHS and SCIP keep 0.`);
    });
  }

  private isFirstSet(section: string, field: number): boolean {
    const first = this.firstSets.get(section);
    if (first !== undefined && this.model.lines.spells(field, first)) return true;
    const name = this.model.lines.text(field);
    if (first === undefined) this.firstSets.set(section, name);
    else if (first !== name) {
      this.model.warn(section, `only the first ${section} set, ${quote(first)}, is used; ${quote(name)} was left out`);
      return false;
    }
    return true;
  }

  private keepLast(values: Stated, index: number, value: number, what: string, field: number): void {
    if (values.set(index, value)) this.warnOfRepeat(what, field);
  }

  private warnOfRepeat(what: string, field: number): void {
    const name = quote(this.model.lines.text(field));
    this.model.warn(what, `the ${what} of ${name} is repeated, and the last was kept; some readers keep the first`);
  }
}
