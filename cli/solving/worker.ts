import type { MessagePort } from "node:worker_threads";
import { finishJob, type Job, type JobResult, type LogEntry, readJob, solveJob } from "./job.js";

/** Places in the array that the two threads share. Each holds 0 or 1. */
export const FLAG = { cancelled: 0, reading: 1 } as const;

export type WorkerMessage = { readonly entry: LogEntry } | { readonly result: JobResult };

/** Reads, solves and saves each job that arrives, so that no problem or solution is copied between threads. */
export function serveJobs(port: MessagePort, flags: Int32Array): void {
  const send = (message: WorkerMessage): void => port.postMessage(message);
  port.on("message", async (job: Job) => {
    const reading = readJob(job);
    Atomics.store(flags, FLAG.reading, 0);
    const attempt = solveJob(job, reading, {
      onEntry: job.show === "log" ? (entry) => send({ entry }) : undefined,
      cancelled: () => Atomics.load(flags, FLAG.cancelled) === 1,
    });
    send({ result: await finishJob(job, attempt) });
  });
}
