import { setTimeout as sleep } from "node:timers/promises";
import type { BatchSummary } from "../../report/batch.js";
import { fileKey, summaryKey } from "../keys.js";
import { JOB_TAG, type JobRecord, jobId, readRecord, uploadIdOf } from "../record.js";
import { progressOf, readRun } from "../runs/documents.js";
import { type Store, textOf } from "../store.js";
import type { BatchProgress, Job, JobSolution, JobStatus } from "../types.js";
import { PipelineError } from "./errors.js";
import { statusOf, waitingStatus } from "./status.js";

export interface WaitOptions {
  /** Stops the waiting, not the job. */
  readonly signal?: AbortSignal;
  /** Called whenever the state changes. */
  onStatus?(status: JobStatus): void;
  /** Called with each new piece of solver.log. */
  onLog?(text: string): void;
}

export interface BatchWaitOptions {
  readonly signal?: AbortSignal;
  onProgress?(progress: BatchProgress): void;
}

const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 2000;

async function poll<Found>(signal: AbortSignal | undefined, look: () => Promise<Found | undefined>): Promise<Found> {
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(LONGEST_PAUSE_MS, 1.3 * pause)) {
    signal?.throwIfAborted();
    const found = await look();
    if (found) return found;
    await sleep(pause, undefined, { signal }).catch(() => {});
  }
}

export function waitForJob(store: Store, job: Job, { signal, onStatus, onLog }: WaitOptions): Promise<JobSolution> {
  const { key, uploadId, round } = job;
  let shownState: string | undefined;
  let shownLog = "";

  function show(status: JobStatus): void {
    if (status.state !== shownState) onStatus?.(status);
    shownState = status.state;
  }

  async function showLog(record: JobRecord): Promise<void> {
    const file = onLog && (await store.get(fileKey(key, "solver.log")));
    if (file?.metadata[JOB_TAG] !== jobId(record)) return;
    const log = textOf(file.body);
    const added = log.startsWith(shownLog) ? log.slice(shownLog.length) : log;
    shownLog = log;
    if (added) onLog?.(added);
  }

  return poll(signal, async () => {
    const record = (await readRecord(store, key))?.value;
    if (record?.uploadId !== uploadId || record.round < round) {
      const upload = await store.head(key);
      if (upload && uploadIdOf(upload) === uploadId)
        return void show(waitingStatus({ key, uploadId, round }, upload.modified));
      throw new PipelineError(
        "superseded",
        `${key} was ${upload ? "uploaded again" : "deleted"} before its result was fetched.`,
      );
    }
    const file = record.state === "done" ? await store.get(fileKey(key, "solution.json")) : undefined;
    const ended = file?.metadata[JOB_TAG] === jobId(record);
    await showLog(record);
    show(statusOf(record, ended));
    return ended ? (JSON.parse(textOf(file.body)) as JobSolution) : undefined;
  });
}

export function waitForRun(store: Store, run: string, { signal, onProgress }: BatchWaitOptions): Promise<BatchSummary> {
  let shown = "";
  return poll(signal, async () => {
    const open = await readRun(store, run);
    if (!open) {
      const summary = await store.get(summaryKey(run, "summary.json"));
      return summary && (JSON.parse(textOf(summary.body)) as BatchSummary);
    }
    const progress = progressOf(open.value);
    if (JSON.stringify(progress) !== shown) onProgress?.(progress);
    shown = JSON.stringify(progress);
    return undefined;
  });
}
