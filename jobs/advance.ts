// Takes a job one step further, whichever function a message about it reaches.
import { isProven } from "../report/status.js";
import { resolveSettings } from "../solver/model/settings.js";
import { cancelledSolution, failedSolution, type Solution, type Status } from "../solver/model/solution.js";
import { type OpenJob, openJob } from "./admission.js";
import { MAX_ATTEMPTS, MAX_REDRIVES } from "./description.js";
import { type Ending, endingOf, logOpening } from "./ending.js";
import { Lease, LeaseLost } from "./lease.js";
import type { JobMessage } from "./messages.js";
import { crashed, type JobRecord, leaseLeft, queued, swapRecord, uploadIdOf } from "./record.js";
import { isTransient } from "./s3-store.js";
import { enqueue, type Note, type Services } from "./services.js";

/** What came of an attempt: the job's end, or the record with which it waits for the next. */
export type Step =
  { readonly ending: Ending; readonly log: string } | { readonly next: (record: JobRecord) => JobRecord };

/** The work of a stage. It runs under the lease, and has to renew it. */
export type Attempt = (services: Services, lease: Lease) => Promise<Step>;

/** The message cannot be dealt with yet, and must come back. */
export class NotYet extends Error {
  constructor(readonly seconds: number) {
    super("The job is held by an earlier delivery of this message.");
  }
}

const DIED = "The function died without a word: it ran out of memory or time, or was killed.";

/** Without `attempt`, a job is only passed on to its queue, or ended if it is cancelled or past hope. */
export async function advanceJob(services: Services, message: JobMessage, attempt?: Attempt): Promise<void> {
  for (;;) {
    const found = await openJob(services.store, message);
    if (!found) return;
    try {
      if (await (leaseLeft(found.record) > 0 ? leaveToHolder(services, found) : act(services, found, attempt))) return;
    } catch (error) {
      if (!(error instanceof LeaseLost)) throw error;
      // Some of this invocation's time is spent, so any further attempt is left to another.
      return advanceJob(services, message);
    }
  }
}

/** These two return false when another writer came first. */
async function leaveToHolder(services: Services, { record, expected, changed }: OpenJob): Promise<boolean> {
  if (changed && !(await swapRecord(services.store, record, expected))) return false;
  if (record.lease?.message === services.messageId) throw new NotYet(leaseLeft(record));
  return true;
}

async function act(services: Services, found: OpenJob, attempt?: Attempt): Promise<boolean> {
  const job = afterSilence(services, found);
  const { record } = job;
  const verdict = verdictOn(services, record);
  const work = verdict ? endWith(verdict) : record.stage === services.config.part && attempt;
  if (!work) {
    if (job.changed && !(await swapRecord(services.store, record, job.expected))) return false;
    await enqueue(services, record);
    return true;
  }
  const lease = await Lease.take(services, job);
  if (lease) await runAttempt(services, lease, work);
  return lease !== undefined;
}

/** Accounts for a holder that never came back, and for a message that ended as a dead letter. */
function afterSilence({ config, note }: Services, job: OpenJob): OpenJob {
  let { record } = job;
  if (record.lease) {
    note({ level: "warn", metric: "Crashed", key: record.key, message: DIED });
    record = crashed(record, record.attempts > MAX_ATTEMPTS ? (record.lastError ?? DIED) : DIED);
  }
  if (config.part === "dead") record = { ...record, redrives: (record.redrives ?? 0) + 1 };
  return { ...job, record, changed: job.changed || record !== job.record };
}

/** The solution of a job that gets no further attempt. One with a checkpoint is cancelled by a solver, for its point. */
function verdictOn(services: Services, record: JobRecord): Solution | undefined {
  const { attempts, redrives = 0, lastError, cancelled, checkpoint } = record;
  const hopeless = attempts >= MAX_ATTEMPTS || redrives > MAX_REDRIVES;
  if (cancelled && (hopeless || !checkpoint)) return cancelledSolution(resolveSettings(services.config.settings));
  if (!hopeless) return undefined;
  const cause = attempts >= MAX_ATTEMPTS ? `All ${MAX_ATTEMPTS} attempts failed.` : "The job's message kept failing.";
  const message = lastError ? `${cause} The last error: ${lastError}` : cause;
  return failedSolution(message, resolveSettings(services.config.settings));
}

function endWith(solution: Solution): Attempt {
  return async (_, lease) => ({
    ending: endingOf(solution, lease.record),
    log: (await lease.readLog()) || logOpening(lease.record),
  });
}

async function runAttempt(services: Services, lease: Lease, attempt: Attempt): Promise<void> {
  const { store, note } = services;
  const { key, uploadId, stage, replaces, checkpoint } = lease.record;
  let step: Step;
  try {
    if (replaces && stage === "validate") await lease.clearFolder();
    step = await attempt(services, lease);
    await ("next" in step ? lease.update(step.next) : lease.finish(step.ending, step.log));
  } catch (error) {
    // If this fails too, the lease runs out.
    if (!(error instanceof LeaseLost)) await lease.update((record) => interrupted(record, error)).catch(() => {});
    throw error;
  }
  if ("next" in step) await enqueue(services, lease.record);
  else {
    const { status, reason, objective } = step.ending.outcome;
    const level = status === "failed" ? "error" : "info";
    note({ level, key, metric: metricOf(status), message: `${status}: ${reason ?? objective}` });
    // The sweep takes a solution that is newer than the upload to be the upload's, so that has to be made true here.
    const upload = await store.head(key);
    if (upload && uploadIdOf(upload) !== uploadId) {
      await lease.withdrawIfReplaced();
      await services.queues.send("validate", [{ type: "job", key }]);
    }
  }
  const isSpent = "ending" in step || lease.record.checkpoint !== checkpoint;
  if (checkpoint && isSpent) await store.delete(checkpoint);
}

/** After an error from S3 or SQS. `done` stays, since solution.json may have arrived after all. */
function interrupted(record: JobRecord, error: unknown): JobRecord {
  const attempts = record.attempts - Number(isTransient(error));
  const released = record.state === "done" ? { ...record, lease: undefined } : queued(record, record.stage);
  return { ...released, attempts, lastError: record.attempts > MAX_ATTEMPTS ? record.lastError : String(error) };
}

function metricOf(status: Status): Note["metric"] {
  if (isProven(status)) return "Proven";
  return status === "rejected" ? "Rejected" : status === "failed" ? "Failed" : "Unproven";
}
