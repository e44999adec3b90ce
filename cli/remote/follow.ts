import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Job, JobStatus, PipelineClient } from "../../jobs/client.js";
import { mapPooled } from "../../jobs/concurrency.js";
import type { BatchRow } from "../../report/batch.js";
import { printable } from "../../solver/text.js";
import { closeRun } from "../closing.js";
import { CommandError, EXIT, raiseExitCode } from "../errors.js";
import { makeFolder } from "../files.js";
import { interruptible } from "../interrupt.js";
import type { OutputFlags } from "../options.js";
import { exitCodeFor, outcomeLine } from "../outcomes.js";
import { Progress } from "../progress.js";
import { takePreviousRun } from "../results.js";
import { note, printJsonText, printLines, printLog } from "../terminal.js";
import type { BucketFlags } from "./connect.js";
import { clearResults, fetchResults, printPaths, rowOf, unlessSuperseded, writeValuesOf } from "./fetch.js";

/** Jobs that are polled at one time. The others wait their turn, by which time most have ended. */
const FOLLOWED = 8;
const PATIENCE_MS = 30_000;

export interface WaitFlags extends BucketFlags, OutputFlags {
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
  const warning =
    "Nothing has been taken up yet. A new bucket can take five minutes to start. Is a Quadrille pipeline running on this one?";
  const timer = setTimeout(note, PATIENCE_MS, warning).unref();
  return () => clearTimeout(timer);
}

/** Prints the log as it grows, and then downloads the results. */
export async function followOne(client: PipelineClient, job: Job, out: string, flags: WaitFlags): Promise<void> {
  const { json, quiet } = flags;
  clearResults([job], out);
  const alive = warnIfIdle();
  let bar: Progress | undefined;
  const onStatus = ({ state, progress }: JobStatus): void => {
    if (state !== "waiting") alive();
    if (!progress || state === "done") return;
    bar ??= new Progress(progress.problems, "solving", quiet);
    bar.reach(progress.done, progress.problems, job.key);
  };
  const onLog = json || quiet ? undefined : printLog;
  const solution = await untilInterrupted((signal) => client.waitForSet(job, { signal, onStatus, onLog })).finally(() =>
    bar?.end(),
  );
  const fetched = await fetchResults(client, job, rowOf(solution), out);
  if (json) printJsonText(readFileSync(join(fetched.folder, "solution.json"), "utf8"));
  else if (quiet) printLines([printable(outcomeLine(fetched.row))]);
  else printPaths(fetched);
  raiseExitCode(exitCodeFor([fetched.row], flags));
}

/** Downloads each job's results as it ends, and closes with a summary. `unsent` are files that became no job. */
export async function followMany(
  client: PipelineClient,
  jobs: readonly Job[],
  out: string,
  flags: WaitFlags,
  unsent: readonly BatchRow[] = [],
): Promise<void> {
  const started = new Date();
  const previous = takePreviousRun(out);
  clearResults(jobs, out);
  const progress = new Progress(jobs.length, "solving", flags.quiet);
  const alive = warnIfIdle();
  const fetched = await untilInterrupted((signal) =>
    mapPooled(jobs, FOLLOWED, async (job) => {
      const one = await unlessSuperseded(job.key, async () => {
        const solution = await client.waitForSet(job, {
          signal,
          onStatus: ({ state }) => state !== "waiting" && alive(),
        });
        return fetchResults(client, job, rowOf(solution), out);
      });
      progress.step(outcomeLine(one.row));
      return one;
    }),
  ).finally(() => progress.end());
  writeValuesOf(fetched, out);
  await closeRun([...unsent, ...fetched.map(({ row }) => row)], { ...flags, out, started, previous });
}
