import type { Problem } from "../model/problem.js";
import { Warnings } from "./faults.js";
import { readMps } from "./mps/read.js";
import type { ReadOptions } from "./options.js";
import { decode, plainPunctuation } from "./text/decode.js";
import { checkLineLengths } from "./text/lines.js";

export type { Format, ReadOptions } from "./options.js";

/** Reads a problem, plain or gzipped. Throws a ProblemError for anything else. */
export function readProblem(content: Uint8Array | string, options: ReadOptions = {}): Problem {
  const warnings = new Warnings();
  const bytes = decode(content, warnings, options.maxBytes);
  checkLineLengths(bytes);
  const problem = readMps(plainPunctuation(bytes), options);
  return { ...problem, warnings: [...warnings.list(), ...problem.warnings] };
}
