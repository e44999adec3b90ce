// The files under --out. This module is loaded only when there are some to write, since it holds the pages.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type BatchRow, type BatchRun, type BatchSummary, summariseBatch, summaryToCsv } from "../report/batch.js";
import { renderJobPage } from "../report/job-page.js";
import { STATUS_ORDER } from "../report/status.js";
import { renderSummaryPage } from "../report/summary-page.js";
import { solutionToCsv, solutionToJson, solutionToSol } from "../solver/formats/solution.js";
import type { Problem } from "../solver/model/problem.js";
import type { Solution } from "../solver/model/solution.js";
import { removeExtraFormats, removeFile, statOf, writeWhole } from "./files.js";
import { note } from "./terminal.js";

const STATUS_FORMAT = 1;

export type ExtraFormat = "sol" | "csv";

interface JobFiles {
  readonly row: BatchRow;
  readonly solution: Solution;
  readonly problem: Problem | undefined;
  readonly log: string;
  readonly extraFormats: readonly ExtraFormat[];
}

/** As in the bucket, solution.json comes last: where it is, the other files are from the same solve. */
export function writeJobFolder(folder: string, { row, solution, problem, log, extraFormats }: JobFiles): void {
  removeFile(join(folder, "solution.json"));
  removeExtraFormats(folder);
  const write = (name: string, content: string): void => writeWhole(join(folder, name), content);
  write("status.json", indented(statusDocument(row, solution)));
  write("solver.log", log);
  write("report.html", renderJobPage(solution, { title: row.name, problem }));
  if (extraFormats.includes("csv")) write("solution.csv", solutionToCsv(solution));
  if (extraFormats.includes("sol") && problem) write("solution.sol", solutionToSol(solution, problem));
  write("solution.json", solutionToJson(solution));
}

/** The fields of a pipeline's status.json that mean something without a bucket. */
function statusDocument({ name, status, objective, iterations, seconds }: BatchRow, solution: Solution): object {
  const outcome = { status, reason: solution.error?.message ?? solution.reason, objective, iterations, seconds };
  return { format: STATUS_FORMAT, key: name, state: "done", outcome, updated: new Date().toISOString() };
}

/** The summary that was in `folder` before is the previous run. */
export function writeSummary(folder: string, run: BatchRun): BatchSummary {
  const summary = summariseBatch({ ...run, previous: readSummary(join(folder, "summary.json")) });
  writeWhole(join(folder, "summary.csv"), summaryToCsv(summary));
  writeWhole(join(folder, "summary.html"), renderSummaryPage(summary));
  writeWhole(join(folder, "summary.json"), indented(summary));
  return summary;
}

function readSummary(path: string): BatchRun["previous"] {
  if (!statOf(path)) return undefined;
  const isRow = ({ name, status, objective }: BatchRow): boolean =>
    typeof name === "string" && STATUS_ORDER.includes(status) && (objective === null || typeof objective === "number");
  try {
    const summary = JSON.parse(readFileSync(path, "utf8")) as BatchSummary;
    if (typeof summary.id === "string" && summary.jobs.every(isRow)) return summary;
  } catch {
    // A damaged summary must not cost this run its own.
  }
  note(`The earlier ${path} is not a summary, so nothing is compared with it.`);
  return undefined;
}

function indented(document: object): string {
  return `${JSON.stringify(document, null, 2)}\n`;
}
