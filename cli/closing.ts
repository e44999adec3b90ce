// How a run of many problems ends, whether they were solved here or in a pipeline.
import { join } from "node:path";
import { type BatchChanges, type BatchRow, type BatchRun, type BatchSummary, summariseBatch } from "../report/batch.js";
import { counted, printable } from "../solver/text.js";
import { raiseExitCode } from "./errors.js";
import type { OutputFlags } from "./options.js";
import { closingLine, exitCodeFor, printOutcomes } from "./outcomes.js";
import { printJson, printLines } from "./terminal.js";

interface Closing extends OutputFlags {
  readonly started: Date;
  /** The folder for summary.json, summary.csv and summary.html. */
  readonly out?: string;
  readonly json?: boolean;
  /** The run to compare with, if its summary has been taken out of `out`. */
  readonly previous?: BatchRun["previous"];
}

export async function closeRun(jobs: readonly BatchRow[], closing: Closing): Promise<void> {
  const { started, out, previous } = closing;
  const startedAt = started.toISOString();
  const id = `${startedAt.slice(0, 19).replaceAll(":", "-")}Z`;
  const run = { id, startedAt, finishedAt: new Date().toISOString(), jobs, previous };
  if (out === undefined) return printSummary(summariseBatch(run), closing);
  const { writeSummary } = await import("./results.js");
  printSummary(writeSummary(out, run), { ...closing, page: join(out, "summary.html") });
}

/** Also sets the exit code. */
export function printSummary(summary: BatchSummary, flags: OutputFlags & { json?: boolean; page?: string }): void {
  const { json, quiet, page } = flags;
  const { jobs, changes } = summary;
  raiseExitCode(exitCodeFor(jobs, flags));
  if (json) {
    printJson(summary);
    return;
  }
  if (quiet && jobs.length > 0) {
    printLines([closingLine(jobs)]);
    return;
  }
  // A terminal shows the end of its output, so there the failures come last.
  const isOptimal = ({ status }: BatchRow): number => Number(status === "optimal");
  if (jobs.length === 0) printLines(["Nothing was new or changed."]);
  else printOutcomes(jobs.toSorted((a, b) => isOptimal(b) - isOptimal(a)));
  if (changes && jobs.length > 0) printLines([describeChanges(changes)]);
  if (page !== undefined) printLines([`Summary: ${printable(page)}`]);
}

function describeChanges({ changed, unchanged, added }: BatchChanges): string {
  return `Since the previous run: ${counted(changed.length)} changed, ${counted(unchanged)} the same, ${counted(added)} new.`;
}
