import { asBound, OBJECTIVE, ProblemBuilder } from "../../model/builder.js";
import { quote, unsupported, Warnings } from "../faults.js";
import { checkDimension } from "../limits.js";
import { type Lines, MOST_FIELDS } from "../text/lines.js";
import { NameTable } from "../text/name-table.js";

/** An N row that is not the objective. */
export const DROPPED = -2;

export function opensComment(byte: number): boolean {
  return byte === 36 || byte === 42;
}

/** The rows and columns that an MPS file has named so far. Fields are those of the current line. */
export class MpsModel {
  readonly builder = new ProblemBuilder();
  readonly warnings = new Warnings();
  /** E, G or L, for each of the builder's rows. */
  readonly rowTypes: string[] = [];
  /** What OBJNAME asks for. */
  wantedObjective?: string;
  hasObjective = false;
  private readonly columns: NameTable;
  private readonly rows: NameTable;
  private readonly rowIndices: number[] = [];

  constructor(readonly lines: Lines) {
    this.columns = new NameTable(lines.bytes);
    this.rows = new NameTable(lines.bytes);
  }

  warn(kind: string, message: string): void {
    this.warnings.add(kind, `Line ${this.lines.line}: ${message}.`);
  }

  /** A line of the ROWS section. */
  declareRow(): void {
    const { lines, builder } = this;
    const type = lines.keyword(0);
    if (type === "N" && lines.count === 6 && [2, 3, 4, 5].every((field) => !Number.isNaN(lines.value(field)))) {
      throw unsupported("multiple objectives", quote(lines.rest(0)), lines.line);
    }
    if (lines.count !== 2 || type.length !== 1 || !"NEGL".includes(type))
      throw lines.unexpected("a row's type (N, E, G or L) and name");
    if (this.findRow(1) >= 0) throw lines.unexpected("a row name that is not taken already", 1);
    const name = lines.name(1);
    this.rows.add(lines.starts[1], lines.ends[1]);
    if (type !== "N") {
      this.rowIndices.push(builder.addRow(name, type === "L" ? -Infinity : 0, type === "G" ? Infinity : 0));
      checkDimension(this.rowTypes.push(type), "rows", lines.line);
    } else if (!this.hasObjective && name === (this.wantedObjective ?? name)) {
      this.hasObjective = true;
      builder.objectiveName = name;
      this.rowIndices.push(OBJECTIVE);
    } else {
      this.warn("free row", `the N row ${quote(name)} is not the objective, and was left out`);
      checkDimension(this.rowIndices.push(DROPPED), "rows", lines.line);
    }
  }

  /** A row of the builder, OBJECTIVE or DROPPED. */
  row(field: number): number {
    const index = this.findRow(field);
    if (index < 0) throw this.lines.unexpected("the name of a row from ROWS", field);
    return this.rowIndices[index];
  }

  findColumn(field: number): number {
    return this.columns.find(this.lines.starts[field], this.lines.ends[field]);
  }

  /** Makes the column if it is new. Outside COLUMNS that may be a slip of the pen, so it earns a warning. */
  column(field: number, inColumns = false): number {
    const known = this.findColumn(field);
    if (known >= 0) return known;
    const { lines } = this;
    const name = lines.name(field);
    if (!inColumns) this.warn("late column", `${quote(name)} is not in COLUMNS, and was added as a new variable`);
    this.columns.add(lines.starts[field], lines.ends[field]);
    const column = this.builder.addVariable(name, 0, Infinity);
    checkDimension(column + 1, "variables", lines.line);
    return column;
  }

  /** A bound for one side, or for both. An infinite one must lie on the side where it means "none". */
  limit(field: number, isLower: boolean, isUpper: boolean): number {
    const value = asBound(this.lines.bound(field));
    if ((isLower && value === Infinity) || (isUpper && value === -Infinity)) {
      throw this.lines.unexpected("a bound that can be met (a magnitude of 1e20 or more is infinite)", field);
    }
    return value;
  }

  /** Ends the line at a `$` or `*` that begins no known name. */
  dropComment(firstField: number): void {
    const { lines } = this;
    for (let field = firstField; field < lines.count && field < MOST_FIELDS; field++) {
      if (!opensComment(lines.firstByte(field)) || this.findRow(field) >= 0 || this.findColumn(field) >= 0) continue;
      if (field + 1 < MOST_FIELDS && !Number.isNaN(lines.value(field + 1))) {
        this.warn("comment", `${quote(lines.rest(field))} was read as a comment`);
      }
      lines.count = field;
    }
  }

  private findRow(field: number): number {
    return this.rows.find(this.lines.starts[field], this.lines.ends[field]);
  }
}
