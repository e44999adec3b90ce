import { estimateCost } from "../../report/cost.js";
import { mapConcurrently } from "../concurrency.js";
import { pageKey } from "../keys.js";
import { hasEnded, peekRecord } from "../record.js";
import type { Store } from "../store.js";
import type { BatchProgress } from "../types.js";
import { findUpload } from "../upload.js";
import { isUnreadable, swapDocument } from "../versioned.js";
import { hasStarted } from "./dispatch.js";
import { type Entry, type Row, type RunRecord, readPage } from "./documents.js";

const HANDFUL = 16;
const STRIDE = 7919;

interface Visit extends BatchProgress {
  readonly complete: boolean;
}

/**
 * Turns the ended jobs of a page into rows. It stops when it has met a handful that have not ended, so the requests
 * that a run spends on waiting depend on how long it takes, and not on how big it is.
 */
export async function collectPage(store: Store, { run, step }: RunRecord, index: number): Promise<Visit> {
  const page = await readPage(store, run, index);
  if (!page || page.value.candidates) return { jobs: 0, ended: 0, complete: false };
  const before = page.value.pending;
  // Jobs end roughly in order, but every other step starts elsewhere, to see past slow ones at the front.
  const start = step % 2 === 0 ? 0 : (step * STRIDE) % before.length;
  const unseen = [...before.slice(start), ...before.slice(0, start)];
  const rows = [...page.value.rows];
  const settled = new Set<Entry>();
  for (let waiting = 0; unseen.length > 0 && waiting < HANDFUL; ) {
    await mapConcurrently(unseen.splice(0, HANDFUL), async (entry) => {
      const found = await rowOf(store, entry).catch((error) => rowAfter(error, entry));
      if (found === "waiting") waiting++;
      else settled.add(entry);
      if (typeof found === "object") rows.push(found);
    });
  }
  const pending = before.filter((entry) => !settled.has(entry));
  const saved =
    settled.size === 0 ||
    (await swapDocument(store, pageKey(run, index), { ...page.value, pending, rows }, page.etag)) !== undefined;
  return { jobs: rows.length + pending.length, ended: rows.length, complete: saved && pending.length === 0 };
}

async function rowOf(store: Store, entry: Entry): Promise<Row | "waiting" | "deleted"> {
  const { key } = entry;
  const record = (await peekRecord(store, key))?.value;
  if (!hasStarted(entry, record)) return (await findUpload(store, key)) ? "waiting" : "deleted";
  if (!record.outcome || !(await hasEnded(store, record))) return "waiting";
  const { outcome, gbSeconds, set, unreported } = record;
  // A part makes about the requests of a job.
  const ofParts = set ? set.parts * estimateCost({ gigabyteSeconds: set.gbSeconds / Math.max(1, set.parts) }) : 0;
  return { key, outcome, cost: estimateCost({ gigabyteSeconds: gbSeconds }) + ofParts, unreported };
}

/** Nothing that is wrong with one key holds up the others, or keeps the run open for ever. */
function rowAfter(error: unknown, { key }: Entry): Row | "waiting" {
  if (!isUnreadable(error)) return "waiting";
  const reason = `The job's results cannot be read. ${error}`;
  return {
    key,
    outcome: { status: "failed", reason, objective: null, iterations: 0, seconds: 0 },
    cost: 0,
    unreported: true,
  };
}
