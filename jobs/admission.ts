import { INCOMING } from "./keys.js";
import type { JobMessage } from "./messages.js";
import { hasEnded, type JobRecord, jobId, newRecord, readRecord, uploadIdOf } from "./record.js";
import type { Expected, Store } from "./store.js";

/** A job that has not ended. */
export interface OpenJob {
  readonly record: JobRecord;
  /** What status.json must still be for a write of the record to count. */
  readonly expected: Expected;
  /** Whether `record` differs from status.json. */
  readonly changed: boolean;
}

/**
 * Decides from the bucket alone which job a key needs, if any. The upload is looked at after the record is read, so it
 * is at least as new as the record's. A swap that succeeds therefore never goes back to an older upload.
 */
export async function openJob(store: Store, message: JobMessage): Promise<OpenJob | undefined> {
  const { key, run, replaces, cancel } = message;
  const found = await readRecord(store, key);
  const last = found?.value;
  const open = last && !(await hasEnded(store, last)) ? last : undefined;
  const upload = await store.head(key);

  let record = open;
  if (upload) {
    const next = newRecord(key, upload, last, run ?? open?.run);
    const isNewUpload = uploadIdOf(upload) !== last?.uploadId;
    const isAskedFor = replaces === (last ? jobId(last) : "") || cancel === jobId(next);
    if (open ? isNewUpload : isAskedFor || (isNewUpload && key.startsWith(INCOMING))) record = next;
  }
  if (!record) return undefined;
  if (cancel === jobId(record) && !record.cancelled) record = { ...record, cancelled: true };
  return { record, expected: found?.etag ?? null, changed: record !== last };
}
