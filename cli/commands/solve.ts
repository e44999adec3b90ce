import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import type { BatchRow } from "../../report/batch.js";
import { resolveSettings } from "../../solver/model/settings.js";
import { closeRun } from "../closing.js";
import { CommandError } from "../errors.js";
import { makeFolder } from "../files.js";
import { findInputs, namesMany } from "../inputs.js";
import { interruptible } from "../interrupt.js";
import {
  addExamples,
  addReadOptions,
  addSettings,
  type ReadFlags,
  readOptionsOf,
  type SettingFlags,
  settingsOf,
} from "../options.js";
import { exitCodeFor, outcomeLine, unsolvedRow } from "../outcomes.js";
import { Progress } from "../progress.js";
import type { ExtraFormat } from "../results.js";
import type { Job } from "../solving/job.js";
import { Runner, solveIfTiny } from "../solving/runner.js";
import { printJsonText, printLog, printPath } from "../terminal.js";

interface SolveFlags {
  readonly out?: string;
  readonly json?: boolean;
  readonly also?: ExtraFormat[];
}

export function addSolve(program: Command): void {
  const command = program
    .command("solve")
    .summary("solve problems on this machine")
    .description(
      "Solve problems on this machine. Ctrl-C stops with the best point so far. Exits 0 when every file has a proven answer, 2 when one is rejected, and otherwise 1.",
    )
    .argument("<path...>", "problem files, or folders of them")
    .option("-o, --out <dir>", "write each file's results to DIR/<file name>/")
    .option("--also <formats>", "with --out, also write the solution as sol, csv or sol,csv", parseFormats)
    .option("--json", "print only solution.json, or summary.json for many files")
    .action(solve);
  addReadOptions(addSettings(command));
  addExamples(command, "solve model.mps", "solve models/ --out results --time-limit 60");
}

function parseFormats(list: string, earlier: ExtraFormat[] = []): ExtraFormat[] {
  const formats = list.split(",");
  if (formats.every((format) => format === "sol" || format === "csv")) return [...earlier, ...formats];
  throw new InvalidArgumentError("Choose from sol and csv.");
}

async function solve(paths: string[], flags: SolveFlags & SettingFlags & ReadFlags): Promise<void> {
  const { out, json, also = [] } = flags;
  if (also.length > 0 && out === undefined) throw new CommandError("--also needs --out.");
  const settings = resolveSettings(settingsOf(flags));
  const many = namesMany(paths);
  const jobs = findInputs(paths, out).map(
    (input): Job => ({
      ...input,
      settings,
      readOptions: readOptionsOf(flags),
      folder: out === undefined ? undefined : join(out, input.name),
      extraFormats: also,
      show: many ? "nothing" : json ? "json" : "log",
    }),
  );
  // Before any solving, so that no work is done that cannot be kept.
  for (const { folder } of jobs) if (folder !== undefined) makeFolder(folder);
  await (many ? solveMany(jobs, flags) : solveOne(jobs[0]));
}

function withRunner<Result>(work: (runner: Runner, signal: AbortSignal) => Promise<Result>): Promise<Result> {
  return interruptible((signal) => {
    const runner = new Runner(signal);
    return work(runner, signal).finally(() => runner.close());
  });
}

async function solveOne(job: Job): Promise<void> {
  const { row, text } = (await solveIfTiny(job)) ?? (await withRunner((runner) => runner.solve(job)));
  process.exitCode = exitCodeFor([row]);
  if (job.show === "json") return printJsonText(text);
  printLog(text);
  if (job.folder !== undefined) printPath("Report", join(job.folder, "report.html"));
}

async function solveMany(jobs: readonly Job[], { out, json }: SolveFlags): Promise<void> {
  const started = new Date();
  const progress = new Progress(jobs.length);
  const rows: BatchRow[] = [];
  await withRunner(async (runner, signal) => {
    for (const job of jobs) {
      if (signal.aborted) break;
      progress.working(job.name);
      const { row } = await runner.solve(job);
      rows.push(row);
      progress.step(outcomeLine(row));
    }
  }).finally(() => progress.end());
  const unstarted = jobs.slice(rows.length).map(({ name }) => unsolvedRow(name, "unknown", "Not started."));
  await closeRun([...rows, ...unstarted], { started, out, json });
}
