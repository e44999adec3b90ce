import { mapConcurrently } from "../concurrency.js";
import { pageKey } from "../keys.js";
import { hasEnded, type JobRecord, jobId, readRecord, uploadIdOf } from "../record.js";
import type { Services } from "../services.js";
import type { Store } from "../store.js";
import { swapDocument } from "../versioned.js";
import { type Entry, type RunRecord, readPage, readRun } from "./documents.js";

/** Chooses the jobs of one page and queues them. Called again, it queues those that have not started. */
export async function dispatchPage({ store, queues }: Services, run: string, index: number): Promise<void> {
  const [record, page] = await Promise.all([readRun(store, run), readPage(store, run, index)]);
  if (!record || !page) return;
  const { candidates, pending } = page.value;
  const chosen = candidates
    ? await mapConcurrently(candidates, (key) => choose(store, record.value, key))
    : await mapConcurrently(pending, async (entry) =>
        hasStarted(entry, (await readRecord(store, entry.key))?.value) ? undefined : entry,
      );
  const entries = chosen.filter((entry) => entry !== undefined);
  if (candidates) {
    const settled = { ...page.value, candidates: undefined, pending: entries };
    if (!(await swapDocument(store, pageKey(run, index), settled, page.etag))) return;
  }
  const messages = entries.map((entry) => ({ type: "job" as const, run, ...entry }));
  await queues.send("validate", messages, { group: run });
}

export function hasStarted({ replaces }: Entry, record: JobRecord | undefined): record is JobRecord {
  return record !== undefined && jobId(record) !== replaces;
}

/** A job that is under way, or that ended after the run began, serves this run too: overlapping runs share work. */
async function choose(store: Store, { all, started }: RunRecord, key: string): Promise<Entry | undefined> {
  const record = (await readRecord(store, key))?.value;
  if (!record) return { key, replaces: "" };
  const upload = await store.head(key);
  if (!upload) return undefined;
  const afresh = { key, replaces: jobId(record) };
  if (uploadIdOf(upload) !== record.uploadId) return afresh;
  if (Date.parse(record.updated) >= started || !(await hasEnded(store, record))) return { key, replaces: "" };
  return all ? afresh : undefined;
}
