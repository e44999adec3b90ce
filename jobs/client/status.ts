import { mapConcurrently } from "../concurrency.js";
import { folderOf, INCOMING, isUploadKey, RESULTS } from "../keys.js";
import { hasEnded, type JobRecord, nextJob, readRecord } from "../record.js";
import { listPages, type Store } from "../store.js";
import type { Job, JobStatus } from "../types.js";
import { findUpload, isUploadOf, uploadIdOf } from "../upload.js";
import { isUnreadable, readDocument } from "../versioned.js";
import { UnreadableRecords } from "./errors.js";

export function waitingStatus(job: Job, since: number): JobStatus {
  return { ...job, state: "waiting", updated: new Date(since).toISOString() };
}

export function statusOf(record: JobRecord, ended: boolean): JobStatus {
  const { key, uploadId, round, updated, stage, run, outcome, set } = record;
  const working = set
    ? "running"
    : stage === "validate"
      ? "validating"
      : record.state === "queued"
        ? "queued"
        : "running";
  return {
    ...{ key, uploadId, round, state: ended ? "done" : working, updated },
    ...(stage !== "validate" && { tier: stage }),
    ...(set && { progress: { problems: set.problems, done: set.done } }),
    ...(run && { run }),
    ...(ended && { outcome }),
  };
}

/** Whether the record is of the job's upload, which the pipeline knows by another id if it could not read it. */
export async function isRecordOf(store: Store, record: JobRecord, { key, uploadId }: Job): Promise<boolean> {
  if (record.uploadId === uploadId) return true;
  const upload = record.unreadable && (await findUpload(store, key));
  return Boolean(upload && isUploadOf(record, upload) && (upload.unreadable || uploadIdOf(upload) === uploadId));
}

/** The status of the newest upload of a key. */
export async function currentStatus(store: Store, key: string, known?: JobRecord): Promise<JobStatus | undefined> {
  const record = known ?? (await readRecord(store, key))?.value;
  const upload = await findUpload(store, key);
  if (upload && !isUploadOf(record, upload)) return waitingStatus(nextJob(key, upload), upload.modified);
  return record && statusOf(record, await hasEnded(store, record));
}

/** Every job that has a folder, then the uploads under incoming/ that have none yet, and last any `UnreadableRecords`. */
export async function* listStatuses(store: Store, prefix: string): AsyncGenerator<JobStatus> {
  const folders = new Set<string>();
  const faults: [key: string, error: unknown][] = [];
  for await (const page of listPages(store, RESULTS + prefix)) {
    const records = page.filter(({ key }) => key.endsWith("/status.json"));
    const statuses = await mapConcurrently(records, async ({ key }) => {
      folders.add(key.slice(0, -"status.json".length));
      const found = await readDocument<JobRecord>(store, key).catch((error) => {
        if (!isUnreadable(error)) throw error;
        faults.push([key, error]);
      });
      return found ? currentStatus(store, found.value.key, found.value) : undefined;
    });
    yield* statuses.filter((status) => status !== undefined);
  }
  yield* unseenUploads(store, prefix, folders);
  if (faults.length > 0) throw new UnreadableRecords(faults.length, ...faults[0]);
}

async function* unseenUploads(store: Store, prefix: string, folders: ReadonlySet<string>): AsyncGenerator<JobStatus> {
  if (!INCOMING.startsWith(prefix) && !prefix.startsWith(INCOMING)) return;
  for await (const page of listPages(store, prefix.startsWith(INCOMING) ? prefix : INCOMING)) {
    const unseen = page.filter(({ key }) => isUploadKey(key) && !folders.has(folderOf(key)));
    const statuses = await mapConcurrently(unseen, ({ key }) => currentStatus(store, key));
    yield* statuses.filter((status) => status !== undefined);
  }
}
