import { readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { type Job, type JobStatus, type PipelineClient, PipelineError } from "../../jobs/client.js";
import { mapPooled } from "../../jobs/concurrency.js";
import { SCHEDULED } from "../../jobs/keys.js";
import { type BatchRow, batchRow } from "../../report/batch.js";
import { closeRun } from "../closing.js";
import { CommandError, EXIT } from "../errors.js";
import { makeFolder, removeExtraFormats } from "../files.js";
import { interruptible } from "../interrupt.js";
import { costOnAws, exitCodeFor, outcomeLine, unsolvedRow } from "../outcomes.js";
import { Progress } from "../progress.js";
import { note, printJsonText, printLog, printPath } from "../terminal.js";
import type { BucketFlags } from "./connect.js";

/** Jobs that are polled at one time. The others wait their turn, by which time most have ended. */
const FOLLOWED = 8;
const PATIENCE_MS = 30_000;

export interface WaitFlags extends BucketFlags {
  readonly wait?: boolean;
  readonly out?: string;
}

/** Where the results go, or nothing if they are not to be waited for. Fails early if they could not be kept. */
export function resultsFolder({ wait, out = wait ? "results" : undefined }: WaitFlags): string | undefined {
  if (out !== undefined) makeFolder(out);
  return out;
}

/** Ctrl-C ends the waiting and leaves the work to the pipeline. */
export function untilInterrupted<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
  parting = "Stopped following. The jobs go on: see status and cancel.",
): Promise<Result> {
  return interruptible((signal) =>
    work(signal).catch((error: unknown) => {
      if (!signal.aborted) throw error;
      throw new CommandError(parting, EXIT.unproven);
    }),
  );
}

/** Says so, once, if nothing in the bucket moves. Call the result on any sign of life. */
export function warnIfIdle(): () => void {
  const warning = "Nothing has been taken up yet. Is a Quadrille pipeline running on this bucket?";
  const timer = setTimeout(note, PATIENCE_MS, warning).unref();
  return () => clearTimeout(timer);
}

/** A scheduled job has a folder of its own, since an incoming one may have the same name. */
export async function download(client: PipelineClient, job: Job, out: string): Promise<string> {
  const folder = await client.download(job, job.key.startsWith(SCHEDULED) ? join(out, SCHEDULED) : out);
  removeExtraFormats(folder);
  return folder;
}

/** Prints the log as it grows, and then downloads the results. */
export async function followOne(client: PipelineClient, job: Job, out: string, json = false): Promise<void> {
  const alive = warnIfIdle();
  const onStatus = ({ state }: JobStatus): void => {
    if (state !== "waiting") alive();
  };
  const onLog = json ? undefined : printLog;
  const solution = await untilInterrupted((signal) => client.wait(job, { signal, onStatus, onLog }));
  const folder = await download(client, job, out);
  if (json) printJsonText(readFileSync(join(folder, "solution.json"), "utf8"));
  else printPath("Report", join(folder, "report.html"));
  process.exitCode = exitCodeFor([solution]);
}

/** Downloads each job's results as it ends, and closes with a summary. `unsent` are files that became no job. */
export async function followMany(
  client: PipelineClient,
  jobs: readonly Job[],
  { out, json, unsent = [] }: { out: string; json?: boolean; unsent?: readonly BatchRow[] },
): Promise<void> {
  const started = new Date();
  const progress = new Progress(jobs.length, "solving");
  const alive = warnIfIdle();
  const rows = await untilInterrupted((signal) =>
    mapPooled(jobs, FOLLOWED, async (job) => {
      const row = await fetchRow(client, job, out, signal, alive);
      progress.step(outcomeLine(row));
      return row;
    }),
  ).finally(() => progress.end());
  await closeRun([...unsent, ...rows], { started, out, json });
}

async function fetchRow(
  client: PipelineClient,
  job: Job,
  out: string,
  signal: AbortSignal,
  alive: () => void,
): Promise<BatchRow> {
  try {
    const solution = await client.wait(job, { signal, onStatus: ({ state }) => state !== "waiting" && alive() });
    const link = relative(out, join(await download(client, job, out), "report.html"));
    return batchRow(solution, { name: job.key, link: link.replaceAll(sep, "/"), cost: costOnAws(solution) });
  } catch (error) {
    if (!(error instanceof PipelineError && error.kind === "superseded")) throw error;
    return unsolvedRow(job.key, "unknown", error.message);
  }
}
