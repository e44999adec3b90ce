import { getSystemErrorMap } from "node:util";
import type { PipelineError } from "../jobs/client.js";

export const EXIT = { proven: 0, unproven: 1, refused: 2 } as const;

/** Troubles that the same command might not meet again. */
const PASSING: readonly PipelineError["kind"][] = ["network", "superseded"];

/** Ends a command with one sentence and no stack. */
export class CommandError extends Error {
  override readonly name = "CommandError";

  constructor(
    message: string,
    readonly exitCode: number = EXIT.refused,
  ) {
    super(message);
  }
}

/** A later success does not hide an earlier failure. */
export function raiseExitCode(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), code);
}

/** The system's own words for a failed call, such as "no such file or directory". */
export function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** Goes by name, since each lazily loaded bundle has its own copy of a class. */
export function exitCodeOf(error: Error): number {
  if (error.name === "CommandError") return (error as CommandError).exitCode;
  if (error.name === "PipelineError")
    return PASSING.includes((error as PipelineError).kind) ? EXIT.unproven : EXIT.refused;
  return error.name === "ProblemError" ? EXIT.refused : EXIT.unproven;
}
