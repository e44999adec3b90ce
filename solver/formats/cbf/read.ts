// The Conic Benchmark Format: H. A. Friberg, "CBLIB 2014: a benchmark library for conic mixed-integer and continuous
// optimization" (2016). The variables x, and the rows Ax + b, are each cut into blocks that lie in a domain.
import { OBJECTIVE, ProblemBuilder } from "../../model/builder.js";
import { type Domain, FREE, isCone, Members, NONNEGATIVE, NONPOSITIVE, ZERO } from "../../model/domains.js";
import { Entries } from "../../model/entries.js";
import { type Problem, SMALLEST_CONE } from "../../model/problem.js";
import { invalidAt, quote, unsupported, Warnings } from "../faults.js";
import { Notes } from "../heard-notes.js";
import { checkDeclared } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { otherCones } from "../other-cones.js";
import { Lines, warnOfOpenEnd } from "../text/lines.js";

const COMMENT = "#".charCodeAt(0);
const NEWEST_VERSION = 4;

const DOMAINS = new Map<string, Domain>([
  ["F", FREE],
  ["L+", NONNEGATIVE],
  ["L-", NONPOSITIVE],
  ["L=", ZERO],
  ["Q", "quadratic"],
  ["QR", "rotated"],
]);

const REFUSED = new Map([
  ["INT", "integer variables"],
  ["CHANGE", "sequences of problems in one CBF file"],
]);

interface Block {
  readonly domain: Domain;
  readonly size: number;
}

/** As the file gives them, so that a declared size costs no memory until the whole file has been read. */
interface Blocks {
  readonly count: number;
  readonly list: readonly Block[];
}

class CbfReader {
  private readonly builder = new ProblemBuilder();
  private readonly warnings = new Warnings();
  private readonly notes = new Notes();
  private readonly seen = new Set<string>();
  private variables: Blocks = { count: 0, list: [] };
  private rows: Blocks = { count: 0, list: [] };
  /** Grouped by row. */
  private readonly A = new Entries();
  private readonly b = new Entries();

  constructor(
    private readonly lines: Lines,
    private readonly options: ReadOptions,
  ) {}

  read(): Problem {
    const { lines, builder, warnings, seen } = this;
    while (this.next()) {
      const keyword = lines.keyword(0);
      if (seen.size === 0 && keyword !== "VER") throw lines.unexpected("VER, with which a CBF file opens");
      if (seen.has(keyword)) throw invalidAt(lines.line, `${keyword} is given twice`);
      if (lines.count > 1) throw lines.unexpected("a keyword alone on its line; the count above may be too low");
      this.readSection(keyword);
      seen.add(keyword);
    }
    for (const keyword of ["OBJSENSE", "VAR"]) if (!seen.has(keyword)) throw lines.unexpected(keyword);
    warnOfOpenEnd(lines.bytes, warnings);
    this.addVariables();
    this.addRows();
    return { ...this.notes.restore(builder.build(warnings.repeats)), warnings: warnings.list() };
  }

  private readSection(keyword: string): void {
    const { lines, builder } = this;
    const column = (field: number): number => this.index(field, this.variables, "VAR");
    const row = (): number => this.index(0, this.rows, "CON");
    switch (keyword) {
      case "VER":
        this.advance("the version", 1);
        if (this.count(0, "the version") > NEWEST_VERSION) {
          throw unsupported(`CBF versions above ${NEWEST_VERSION}`, `version ${lines.text(0)}`, lines.line);
        }
        break;
      case "OBJSENSE":
        this.advance("MIN or MAX", 1);
        if (!/^(MIN|MAX)$/i.test(lines.text(0))) throw lines.unexpected("MIN or MAX");
        builder.sense = lines.keyword(0) === "MAX" ? "maximize" : "minimize";
        break;
      case "VAR":
        this.variables = this.readBlocks("variables");
        break;
      case "CON":
        this.rows = this.readBlocks("rows");
        break;
      case "OBJACOORD":
        this.each("a variable and its cost", 2, () => builder.addLinear(OBJECTIVE, column(0), lines.coefficient(1)));
        break;
      case "OBJBCOORD":
        this.advance("the objective's constant", 1);
        builder.constant = lines.coefficient(0);
        break;
      case "ACOORD":
        this.each("a row, a variable and a value", 3, () => this.A.add(row(), column(1), 0, lines.coefficient(2)));
        break;
      case "BCOORD":
        this.each("a row and its constant", 2, () => this.b.add(0, row(), 0, lines.coefficient(1)));
        break;
      default:
        this.refuse(keyword, "a CBF keyword");
    }
  }

  private refuse(word: string, expected: string): never {
    const feature = REFUSED.get(word) ?? otherCones(word);
    throw feature ? unsupported(feature, quote(word), this.lines.line) : this.lines.unexpected(expected, 0);
  }

  private next(): boolean {
    const { lines } = this;
    while (lines.next()) {
      if (lines.firstByte(0) !== COMMENT) return true;
      this.notes.hear(lines.rest(1));
    }
    return false;
  }

  private advance(expected: string, fields: number): void {
    if (!this.next() || this.lines.count !== fields) throw this.lines.unexpected(expected);
  }

  private count(field: number, expected: string): number {
    const count = this.lines.value(field);
    if (!Number.isInteger(count) || count < 0) throw this.lines.unexpected(expected, field);
    return count;
  }

  private index(field: number, { count }: Blocks, keyword: string): number {
    const index = this.lines.value(field);
    if (Number.isInteger(index) && index >= 0 && index < count) return index;
    if (!this.seen.has(keyword)) throw invalidAt(this.lines.line, `${keyword} must come before the coefficients`);
    throw this.lines.unexpected(`an index from 0 and below ${count}`, field);
  }

  private each(expected: string, fields: number, readLine: () => void): void {
    this.advance("the number of entries", 1);
    for (let left = this.count(0, "the number of entries"); left > 0; left--) {
      this.advance(expected, fields);
      readLine();
    }
  }

  private readBlocks(unit: "variables" | "rows"): Blocks {
    const { lines } = this;
    this.advance(`the number of ${unit} and of their domains`, 2);
    const { line } = lines;
    const count = this.count(0, `the number of ${unit}`);
    checkDeclared(count, unit, this.options.maxBytes, line);
    const list: Block[] = [];
    let total = 0;
    for (let left = this.count(1, "the number of domains"); left > 0 && total <= count; left--) {
      this.advance("a domain and its size", 2);
      const word = lines.keyword(0);
      const domain = DOMAINS.get(word) ?? this.refuse(word, "one of the domains F, L+, L-, L=, Q and QR");
      const size = this.count(1, "the domain's size");
      if (isCone(domain) && size < SMALLEST_CONE[domain])
        throw lines.unexpected(`a size from ${SMALLEST_CONE[domain]}`, 1);
      if (size > 0) list.push({ domain, size });
      total += size;
    }
    if (total !== count) throw invalidAt(line, `${count} ${unit} are declared, but the sizes below come to ${total}`);
    return { count, list };
  }

  private addVariables(): void {
    const { builder } = this;
    for (const { domain, size } of this.variables.list) {
      const [lower, upper] = isCone(domain) ? FREE : domain;
      if (isCone(domain)) builder.cones.open("", domain);
      for (let k = 0; k < size; k++) {
        const column = builder.addVariable(`x${builder.variableNames.length}`, lower, upper);
        if (isCone(domain)) builder.cones.addTerm(builder.cones.addRow(0), column, 1);
      }
    }
  }

  private addRows(): void {
    const { builder, warnings } = this;
    const A = this.A.merge(this.rows.count);
    const stated = this.b.merge(1);
    if (A.firstRepeat) warnings.repeats(A.repeats, `variable ${A.firstRepeat.i} in row ${A.firstRepeat.group}`);
    if (stated.firstRepeat) warnings.repeats(stated.repeats, `the constant of row ${stated.firstRepeat.i}`);
    const b = new Float64Array(this.rows.count);
    for (const [p, row] of stated.i.entries()) b[row] = stated.value[p];
    const firstBound = Number(this.notes.get("bounds", "from") ?? Infinity);
    let r = 0;
    for (const { domain, size } of this.rows.list) {
      const members = new Members(builder, domain, "");
      for (let member = 0, end = r + size; r < end; r++) {
        const [from, to] = [A.start[r], A.start[r + 1]];
        if (r >= firstBound && !isCone(domain) && to === from + 1 && A.value[from] === 1) {
          builder.tighten(A.i[from], domain[0] - b[r], domain[1] - b[r]);
          continue;
        }
        members.add(b[r], `c${r}`);
        for (let p = from; p < to; p++) members.addTerm(member, A.i[p], A.value[p]);
        member++;
      }
    }
  }
}

export function readCbf(bytes: Buffer, options: ReadOptions): Problem {
  return new CbfReader(new Lines(bytes), options).read();
}
