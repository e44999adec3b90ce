import type { ProblemError } from "../../model/errors.js";
import { cutOff, quote, unexpected, type Warnings } from "../faults.js";
import { LIMITS, tooLarge } from "../limits.js";
import { LINE_FEED, RETURN, SPACE, textOf } from "../text/lines.js";
import { isDigit, parseNumber } from "../text/number.js";
import { type Keyword, keywordAt } from "./keywords.js";

type Operator = "+" | "-" | "*" | "^" | "/" | "[" | "]" | ":" | "<" | ">" | "=" | "->";
type Kind = Operator | "name" | "number" | "keyword" | "stray" | "end of file";

const code = (character: string): number => character.charCodeAt(0);
const [PLUS, COMMA, MINUS, POINT, COLON, LESS, EQUALS, GREATER, OPEN, BACKSLASH, CLOSE] = [..."+,-.:<=>[\\]"].map(code);

const OPERATORS: (Kind | undefined)[] = new Array(256).fill(undefined);
for (const operator of ["+", "-", "*", "^", "/", "[", "]", ":", "<", ">", "="] as const)
  OPERATORS[code(operator)] = operator;
for (const stray of ",;") OPERATORS[code(stray)] = "stray";

const ENDS_NAME = new Uint8Array(256).fill(1, 0, SPACE + 1);
for (const character of "+-*^[]:<>=\\") ENDS_NAME[code(character)] = 1;

/** The tokens of an LP file, one at a time. Expressions run over lines, so only keywords and comments heed them. */
export class Tokens {
  kind: Kind = "stray";
  start = 0;
  end = 0;
  line = 1;
  firstOnLine = true;
  /** Of a number. */
  value = 0;
  keyword: Keyword = "end";
  private spaced = false;

  constructor(
    readonly bytes: Buffer,
    private readonly warnings: Warnings,
    private readonly onComment: (text: string) => void,
  ) {}

  /** Gurobi puts blanks between tokens, so in its files `a-b` and `2nd` are names. */
  splitAtBlanks(): void {
    this.spaced = true;
  }

  is(kind: Kind): boolean {
    return this.kind === kind;
  }

  take(kind: Kind): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  next(): void {
    const { bytes, kind: previous } = this;
    this.skipBlanks();
    const { start } = this;
    this.end = Math.min(start + 1, bytes.length);
    if (start >= bytes.length) {
      this.kind = "end of file";
      return;
    }
    const byte = bytes[start];
    const operator = OPERATORS[byte];
    if (operator) this.readOperator(operator);
    else if (isDigit(byte) || (byte === POINT && isDigit(bytes[start + 1]))) this.readNumber();
    else this.readWord(previous !== "+" && previous !== "-" && previous !== "*" && previous !== "[");
  }

  /** Looks ahead, then puts everything back. */
  peek<Result>(look: () => Result): Result {
    const { kind, start, end, line, firstOnLine, value, keyword } = this;
    const result = look();
    Object.assign(this, { kind, start, end, line, firstOnLine, value, keyword });
    return result;
  }

  /** Where the `label:` that starts here ends, or -1. A label may hold what a variable may not, as in `2-a:`. */
  labelEnd(): number {
    const { bytes, start } = this;
    if (this.kind !== "name" && this.kind !== "number") return -1;
    let end = this.end;
    for (; bytes[end] > SPACE && bytes[end] !== COLON; end++) {
      if ((bytes[end] >= LESS && bytes[end] <= GREATER) || bytes[end] === BACKSLASH) return -1;
    }
    return end > start && bytes[this.afterBlanks(end)] === COLON ? end : -1;
  }

  takeLabel(): string | undefined {
    const end = this.labelEnd();
    if (end < 0) return undefined;
    this.end = end;
    const label = this.name();
    this.next();
    this.take(":");
    this.take(":");
    return label;
  }

  text(): string {
    return textOf(this.bytes, this.start, this.end);
  }

  name(): string {
    if (this.end - this.start > LIMITS.nameBytes) throw tooLarge("A name", LIMITS.nameBytes, "bytes", this.line);
    return this.text();
  }

  /** From this token to the end of its line, or enough of that to quote. */
  rest(): string {
    return this.bytes
      .toString("utf8", this.start, this.start + 200)
      .split(/[\r\n]/)[0]
      .trim();
  }

  warn(kind: string, message: string, line = this.line): void {
    this.warnings.add(kind, `Line ${line}: ${message}.`);
  }

  unexpected(expected: string): ProblemError {
    return this.is("end of file") ? cutOff(this.line, expected) : unexpected(this.line, expected, this.rest());
  }

  private afterBlanks(position: number): number {
    let p = position;
    while (this.bytes[p] === SPACE || this.bytes[p] === 9) p++;
    return p;
  }

  private skipBlanks(): void {
    const { bytes } = this;
    let p = this.end;
    let line = this.line;
    for (; p < bytes.length; p++) {
      const byte = bytes[p];
      if (byte === BACKSLASH) {
        const start = p + 1;
        while (p + 1 < bytes.length && bytes[p + 1] !== LINE_FEED && bytes[p + 1] !== RETURN) p++;
        this.onComment(bytes.toString("utf8", start, p + 1).trim());
      } else if (byte > SPACE) break;
      else if (byte === LINE_FEED || (byte === RETURN && bytes[p + 1] !== LINE_FEED)) line++;
    }
    this.firstOnLine = this.end === 0 || line > this.line;
    // A final newline does not start another line.
    this.line = p >= bytes.length && line > this.line ? line - 1 : line;
    this.start = p;
  }

  private readOperator(operator: Kind): void {
    const following = this.bytes[this.end];
    this.kind = operator;
    if (operator === "-" && following === GREATER) this.kind = "->";
    else if (operator === "=" && following === LESS) this.kind = "<";
    else if (operator === "=" && following === GREATER) this.kind = ">";
    else if (following !== EQUALS || (operator !== "<" && operator !== ">" && operator !== "=")) return;
    this.end++;
  }

  private afterDigits(position: number): number {
    let p = position;
    while (isDigit(this.bytes[p])) p++;
    return p;
  }

  private readNumber(): void {
    const { bytes, start } = this;
    let end = this.afterDigits(start);
    const hasPoint = bytes[end] === POINT;
    if (hasPoint) end = this.afterDigits(end + 1);
    const letter = bytes[end] | 32;
    if (letter === code("e") || letter === code("d")) {
      const signed = bytes[end + 1] === PLUS || bytes[end + 1] === MINUS;
      const digits = end + (signed ? 2 : 1);
      const after = this.afterDigits(digits);
      const fortran = letter === code("d");
      // In `3d+2x` the d is a variable.
      if (after > digits && (!fortran || ENDS_NAME[bytes[after] ?? 0])) {
        end = after;
        if (fortran && !(hasPoint && signed)) {
          this.warn("exponent", `${quote(bytes.toString("latin1", start, end))} was read as one number, not a product`);
        }
      }
    }
    this.end = end;
    this.value = parseNumber(bytes, start, end);
    this.kind = "number";
    if (this.spaced && !ENDS_NAME[bytes[end] ?? 0] && bytes[end] !== COMMA && bytes[end] !== POINT) {
      this.readWord(false);
      this.warn("digit", `${quote(this.text())} was read as one name, as Gurobi does`);
    }
    if ((bytes[end] === COMMA || bytes[end] === POINT) && this.labelEnd() < 0) throw this.unexpected("a number");
  }

  private readWord(mayBeKeyword: boolean): void {
    const { bytes, start } = this;
    let end = start;
    while (end < bytes.length) {
      if (bytes[end] === OPEN) {
        const after = this.afterSubscript(end);
        if (after < 0) break;
        end = after;
      } else if (!ENDS_NAME[bytes[end]] || (this.spaced && (bytes[end] === MINUS || bytes[end] === PLUS))) end++;
      else break;
    }
    this.end = end;
    this.kind = "name";
    if (isDigit(bytes[end - 1])) return;
    const keyword = mayBeKeyword && this.firstOnLine ? keywordAt(bytes, start) : undefined;
    if (keyword) {
      this.kind = "keyword";
      this.keyword = keyword.keyword;
      this.end = start + keyword.length;
    } else if ((bytes[start] | 32) === code("i")) {
      this.value = parseNumber(bytes, start, end);
      if (this.value === Infinity) this.kind = "number";
    }
  }

  /** Gurobi's names hold brackets, as in x[a,-1]. Those close before the next blank; a quadratic's need not. */
  private afterSubscript(open: number): number {
    const { bytes } = this;
    for (let p = open, depth = 0; bytes[p] > SPACE && bytes[p] !== code("^") && bytes[p] !== code("*"); p++) {
      if (bytes[p] === OPEN) depth++;
      else if (bytes[p] === CLOSE && --depth === 0) return p + 1;
    }
    return -1;
  }
}
