import { mkdirSync, readFileSync, renameSync, rmSync, type Stats, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { LIMITS, tooLarge } from "../solver/formats/limits.js";
import type { ReadOptions } from "../solver/formats/options.js";
import { readProblem } from "../solver/formats/read.js";
import { ProblemError } from "../solver/model/errors.js";
import type { Problem } from "../solver/model/problem.js";
import { CommandError, causeOf, EXIT } from "./errors.js";

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function readBytes(path: string): Uint8Array {
  if ((statOf(path)?.size ?? 0) > LIMITS.bytes) throw tooLarge(path, LIMITS.bytes, "bytes");
  try {
    return readFileSync(path);
  } catch (error) {
    throw new ProblemError("invalid", `Cannot read ${path}: ${causeOf(error)}.`);
  }
}

export function readProblemFile(path: string, options: ReadOptions): Problem {
  return readProblem(readBytes(path), { ...options, fileName: basename(path) });
}

export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    const cause = statOf(folder) ? "a file of that name is in the way" : causeOf(error);
    throw new CommandError(`Cannot make the folder ${folder}: ${cause}.`);
  }
}

/** Nobody sees half a file, and a write that fails leaves what was there. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  const draft = join(dirname(path), `.quadrille-${process.pid}.tmp`);
  try {
    writeFileSync(draft, content);
    renameSync(draft, path);
  } catch (error) {
    if (statOf(draft)) rmSync(draft);
    throw new CommandError(`Cannot write ${path}: ${causeOf(error)}.`, EXIT.unproven);
  }
}

/** What `--also` wrote for an earlier solve must not stand beside a newer solution.json. */
export function removeExtraFormats(folder: string): void {
  for (const name of ["solution.sol", "solution.csv"]) removeFile(join(folder, name));
}

export function removeFile(path: string): void {
  if (statOf(path)?.isFile()) rmSync(path);
}
