import type { ProblemError } from "../../model/errors.js";
import { cutOff, unexpected } from "../faults.js";
import { LIMITS, tooLarge } from "../limits.js";
import { parseNumber } from "./number.js";

export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;

/** No line of data has more. Further fields are counted, but not kept. */
export const MOST_FIELDS = 8;

/** The number of the line that holds a position. */
export function lineAt(bytes: Buffer, position: number): number {
  let line = 1;
  for (let p = 0; p < position; p++) {
    if (bytes[p] === LINE_FEED || (bytes[p] === RETURN && bytes[p + 1] !== LINE_FEED)) line++;
  }
  return line;
}

export function checkLineLengths(bytes: Buffer): void {
  for (let start = 0; start + LIMITS.lineBytes < bytes.length; ) {
    const window = bytes.subarray(start, start + LIMITS.lineBytes + 1);
    const lastBreak = Math.max(window.lastIndexOf(LINE_FEED), window.lastIndexOf(RETURN));
    if (lastBreak < 0) throw tooLarge("The line", LIMITS.lineBytes, "bytes", lineAt(bytes, start));
    start += lastBreak + 1;
  }
}

/** Walks the lines of a file that are not blank, and splits each into fields at white space. */
export class Lines {
  /** The current line's number, from 1. */
  line = 0;
  lineStart = 0;
  lineEnd = 0;
  count = 0;
  readonly starts = new Int32Array(MOST_FIELDS);
  readonly ends = new Int32Array(MOST_FIELDS);
  private position = 0;

  constructor(readonly bytes: Buffer) {}

  /** False at the end of the file. */
  next(): boolean {
    const { bytes, starts, ends } = this;
    const size = bytes.length;
    let p = this.position;
    let count = 0;
    while (count === 0 && p < size) {
      this.line++;
      this.lineStart = p;
      while (p < size) {
        const byte = bytes[p];
        if (byte === LINE_FEED || byte === RETURN) break;
        const start = p++;
        if (byte <= SPACE) continue;
        while (p < size && bytes[p] > SPACE) p++;
        if (count < MOST_FIELDS) {
          starts[count] = start;
          ends[count] = p;
        }
        count++;
      }
      this.lineEnd = p;
      p += p + 1 < size && bytes[p] === RETURN && bytes[p + 1] === LINE_FEED ? 2 : 1;
    }
    this.position = p;
    this.count = count;
    return count > 0;
  }

  text(field: number): string {
    return this.bytes.toString("utf8", this.starts[field], this.ends[field]);
  }

  name(field: number): string {
    if (this.ends[field] - this.starts[field] > LIMITS.nameBytes) {
      throw tooLarge("A name", LIMITS.nameBytes, "bytes", this.line);
    }
    return this.text(field);
  }

  /** From a field to the end of the line. */
  rest(field: number): string {
    return field < this.count ? this.bytes.toString("utf8", this.starts[field], this.lineEnd).trim() : "";
  }

  firstByte(field: number): number {
    return this.bytes[this.starts[field]];
  }

  /** NaN when the field is not a number. */
  value(field: number): number {
    return field < this.count ? parseNumber(this.bytes, this.starts[field], this.ends[field]) : NaN;
  }

  /** A number that may be infinite. */
  bound(field: number): number {
    const value = this.value(field);
    if (Number.isNaN(value)) throw this.unexpected("a number", field);
    return value;
  }

  coefficient(field: number): number {
    const value = this.value(field);
    if (!Number.isFinite(value)) throw this.unexpected("a finite number", field);
    return value;
  }

  /** Quotes one field, or without one the whole line. */
  unexpected(expected: string, field = this.count): ProblemError {
    if (this.count === 0) return cutOff(this.line, expected);
    return unexpected(this.line, expected, field < this.count ? this.text(field) : this.rest(0));
  }
}
