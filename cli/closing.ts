// How a run of many problems ends, whether they were solved here or in a pipeline.
import { join } from "node:path";
import { type BatchChanges, type BatchRow, type BatchSummary, summariseBatch } from "../report/batch.js";
import { counted, printable } from "../solver/text.js";
import { exitCodeFor, printOutcomes } from "./outcomes.js";
import { printJson, printLines } from "./terminal.js";

interface Closing {
  readonly started: Date;
  /** The folder for summary.json, summary.csv and summary.html. */
  readonly out?: string;
  readonly json?: boolean;
}

export async function closeRun(jobs: readonly BatchRow[], { started, out, json }: Closing): Promise<void> {
  const startedAt = started.toISOString();
  const id = `${startedAt.slice(0, 19).replaceAll(":", "-")}Z`;
  const run = { id, startedAt, finishedAt: new Date().toISOString(), jobs };
  if (out === undefined) return printSummary(summariseBatch(run), { json });
  const { writeSummary } = await import("./results.js");
  printSummary(writeSummary(out, run), { json, page: join(out, "summary.html") });
}

/** Also sets the exit code. */
export function printSummary(summary: BatchSummary, { json, page }: { json?: boolean; page?: string }): void {
  const { jobs, changes } = summary;
  process.exitCode = exitCodeFor(jobs);
  if (json) {
    printJson(summary);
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
