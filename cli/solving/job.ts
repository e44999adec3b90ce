import { type BatchRow, batchRow } from "../../report/batch.js";
import { type Reports, wantsReport } from "../../report/status.js";
import { isSetName } from "../../sets/names.js";
import { valuesCsv } from "../../sets/output.js";
import type { ReadOptions } from "../../solver/formats/options.js";
import { solutionToJson } from "../../solver/formats/solution.js";
import { loadKernels } from "../../solver/linalg/workspace.js";
import { logHeader, logIteration, logPlan, logSummary } from "../../solver/log.js";
import { ProblemError } from "../../solver/model/errors.js";
import type { Plan } from "../../solver/model/hooks.js";
import type { Problem } from "../../solver/model/problem.js";
import type { Settings } from "../../solver/model/settings.js";
import { type Iteration, rejectedSolution, type Solution, withReadSeconds } from "../../solver/model/solution.js";
import type { Start } from "../../solver/model/start.js";
import { solveProblem } from "../../solver/solve.js";
import { readProblemFile } from "../files.js";
import type { Input } from "../inputs.js";
import { costOnAws } from "../outcomes.js";
import type { ExtraFormat } from "../results.js";

/** One file to solve, or one set. It is plain data, so that it can go to another thread. */
export interface Job extends Input {
  readonly settings: Settings;
  readonly readOptions: ReadOptions;
  /** Where the results are written, if anywhere. */
  readonly folder: string | undefined;
  readonly extraFormats: readonly ExtraFormat[];
  readonly reports: Reports;
  /** The path of a table, which makes the file its model. */
  readonly scenarios?: string;
  readonly warmStart: boolean;
  readonly start?: Start;
  /** What is wanted of this job, besides its row. */
  readonly show: "log" | "json" | "values" | "nothing";
}

export interface JobResult {
  readonly row: BatchRow;
  /** The end of the log, solution.json, or its lines of values.csv, as the job's `show` asks. */
  readonly text: string;
}

/** Kept as data while the solver's clock runs, and turned into text elsewhere or afterwards. */
export type LogEntry = string | Plan | Iteration;

interface Watcher {
  onEntry?(entry: LogEntry): void;
  cancelled?(): boolean;
}

interface Reading {
  readonly problem: Problem | ProblemError;
  readonly seconds: number;
}

interface Attempt {
  readonly solution: Solution;
  readonly problem?: Problem;
  readonly log?: readonly LogEntry[];
}

export function isSet({ path, scenarios }: Pick<Job, "path" | "scenarios">): boolean {
  return scenarios !== undefined || isSetName(path);
}

export function logText(entry: LogEntry): string {
  if (typeof entry === "string") return entry;
  return "iteration" in entry ? logIteration(entry) : logPlan(entry);
}

export function readJob({ path, readOptions }: Job): Reading {
  loadKernels();
  const started = process.hrtime.bigint();
  const timed = (problem: Reading["problem"]): Reading => ({
    problem,
    seconds: Number(process.hrtime.bigint() - started) / 1e9,
  });
  try {
    return timed(readProblemFile(path, readOptions));
  } catch (error) {
    if (error instanceof ProblemError) return timed(error);
    throw error;
  }
}

export function solveJob({ settings, start }: Job, { problem, seconds }: Reading, watcher: Watcher = {}): Attempt {
  const timed = (solution: Solution): Solution => withReadSeconds(solution, seconds);
  if (problem instanceof ProblemError) return { solution: timed(rejectedSolution(problem, settings)) };
  const log: LogEntry[] = [];
  const record = (entry: LogEntry): void => {
    log.push(entry);
    watcher.onEntry?.(entry);
  };
  record(logHeader(problem, settings));
  const hooks = { onPlan: record, onIteration: record, cancelled: watcher.cancelled, start };
  return { solution: timed(solveProblem(problem, settings, hooks)), problem, log };
}

/** Writes the job's folder, and keeps of the solution only what the terminal needs. */
export async function finishJob(job: Job, { solution, problem, log = [] }: Attempt): Promise<JobResult> {
  const { name, folder, show } = job;
  const link = folder !== undefined && wantsReport(job.reports, solution.status) ? `${name}/report.html` : null;
  const row = batchRow(solution, { name, link, cost: costOnAws(solution) });
  if (folder !== undefined) {
    const { writeJobFolder } = await import("../results.js");
    const text = log.map(logText).join("") + logSummary(solution);
    writeJobFolder(folder, { row, solution, problem, log: text, extraFormats: job.extraFormats });
  }
  if (show === "values") return { row, text: valuesCsv(name, solution) };
  return { row, text: show === "json" ? solutionToJson(solution) : show === "log" ? logSummary(solution) : "" };
}
