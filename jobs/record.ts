import { randomUUID } from "node:crypto";
import { digest, fileKey } from "./keys.js";
import type { Expected, ObjectInfo, Store } from "./store.js";
import type { Job, Outcome } from "./types.js";
import { FORMAT, readDocument, swapDocument, type Versioned } from "./versioned.js";

export type Tier = "small" | "large";
/** Each stage has a queue and a function of the same name. */
export type Stage = "validate" | Tier;

/** The content of status.json. It changes only by compare and swap, and decides who may write the job's folder. */
export interface JobRecord extends Job {
  readonly format: typeof FORMAT;
  readonly etag: string;
  readonly bytes: number;
  readonly run?: string;
  /** The job that had the folder before. */
  readonly replaces?: string;
  /** `done` is written just before solution.json. The job has ended only once that is there too. */
  readonly state: "queued" | "running" | "done";
  readonly stage: Stage;
  /** Tries since the job last made progress, the running one included. */
  readonly attempts: number;
  /** Invocations that ended with a checkpoint. */
  readonly slices: number;
  readonly checkpoint?: string;
  /** `message` is the queue message that comes back if the holder dies. */
  readonly lease?: { readonly holder: string; readonly message: string; readonly until: string };
  /** Times that the job's message was taken out of the dead-letter queue. */
  readonly redrives?: number;
  readonly cancelled?: true;
  readonly lastError?: string;
  readonly gbSeconds: number;
  readonly outcome?: Outcome;
  readonly created: string;
  readonly updated: string;
  /** Random, so that no two writes have the same etag. */
  readonly revision?: string;
}

/** The name of the object metadata that says which job wrote a file. */
export const JOB_TAG = "job";

export function jobId({ uploadId, round }: Job): string {
  return `${uploadId}.${round}`;
}

export function uploadIdOfVersion(versionId: string): string {
  return digest(versionId, 20);
}

/** Without versions, uploads differ by their content, their second or their metadata, to which clients add a nonce. */
export function uploadIdOf({ versionId, etag, modified, metadata }: ObjectInfo): string {
  if (versionId) return uploadIdOfVersion(versionId);
  return digest(JSON.stringify([etag, modified, Object.entries(metadata).sort()]), 20);
}

/** The job that would follow `previous` in the folder of `key`. */
export function nextJob(key: string, upload: ObjectInfo, previous?: Job): Job {
  const uploadId = uploadIdOf(upload);
  return { key, uploadId, round: previous?.uploadId === uploadId ? previous.round + 1 : 0 };
}

export function newRecord(key: string, upload: ObjectInfo, previous?: Job, run?: string): JobRecord {
  const created = new Date().toISOString();
  return {
    format: FORMAT,
    ...nextJob(key, upload, previous),
    etag: upload.etag,
    bytes: upload.bytes,
    run,
    replaces: previous && jobId(previous),
    state: "queued",
    stage: "validate",
    attempts: 0,
    slices: 0,
    gbSeconds: 0,
    created,
    updated: created,
  };
}

/** Seconds until the lease runs out; 0 if there is none. */
export function leaseLeft({ lease }: JobRecord): number {
  return lease ? Math.max(0, (Date.parse(lease.until) - Date.now()) / 1000) : 0;
}

/** Gives up the lease, to wait in the queue of `stage`. */
export function queued(record: JobRecord, stage: Stage): JobRecord {
  return { ...record, state: "queued", stage, lease: undefined, outcome: undefined };
}

/** Queued with a fresh allowance of attempts. */
export function advanced(record: JobRecord, stage: Stage): JobRecord {
  return { ...queued(record, stage), attempts: 0, redrives: undefined, lastError: undefined };
}

/** Queued after an attempt that came to nothing. Once may be bad luck; after that, try more memory and time. */
export function crashed(record: JobRecord, lastError: string, outgrown = false): JobRecord {
  return { ...queued(record, outgrown || record.attempts > 1 ? "large" : record.stage), lastError };
}

export function readRecord(store: Store, key: string): Promise<Versioned<JobRecord> | undefined> {
  return readDocument(store, fileKey(key, "status.json"));
}

export function swapRecord(
  store: Store,
  record: JobRecord,
  expected: Expected,
): Promise<Versioned<JobRecord> | undefined> {
  const stamped = { ...record, updated: new Date().toISOString(), revision: randomUUID() };
  return swapDocument(store, fileKey(record.key, "status.json"), stamped, expected);
}

export async function hasEnded(store: Store, record: JobRecord): Promise<boolean> {
  if (record.state !== "done") return false;
  const solution = await store.head(fileKey(record.key, "solution.json"));
  return solution?.metadata[JOB_TAG] === jobId(record);
}
