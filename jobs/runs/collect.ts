import { estimateCost } from "../../report/cost.js";
import { mapConcurrently, WIDTH } from "../concurrency.js";
import { pageKey } from "../keys.js";
import { hasEnded, readRecord } from "../record.js";
import { type Store, swapDocument } from "../store.js";
import type { BatchProgress } from "../types.js";
import { hasStarted } from "./dispatch.js";
import { type Entry, type Row, readPage } from "./documents.js";

export interface Visit extends BatchProgress {
  readonly complete: boolean;
}

/**
 * Turns the ended jobs of a page into rows. It stops when it has met a handful that have not ended, so the requests
 * that a run spends on waiting depend on how long it takes, and not on how big it is.
 */
export async function collectPage(store: Store, run: string, index: number): Promise<Visit> {
  const page = await readPage(store, run, index);
  if (!page || page.value.candidates) return { jobs: 0, ended: 0, complete: false };
  const unseen = [...page.value.pending];
  const rows = [...page.value.rows];
  const waiting: Entry[] = [];
  while (unseen.length > 0 && waiting.length < WIDTH / 2) {
    const entries = unseen.splice(0, WIDTH / 2);
    for (const [k, found] of (await mapConcurrently(entries, (entry) => rowOf(store, entry))).entries()) {
      if (found === "waiting") waiting.push(entries[k]);
      else if (found !== "deleted") rows.push(found);
    }
  }
  const pending = [...waiting, ...unseen];
  const saved =
    pending.length === page.value.pending.length ||
    (await swapDocument(store, pageKey(run, index), { ...page.value, pending, rows }, page.etag)) !== undefined;
  return { jobs: rows.length + pending.length, ended: rows.length, complete: saved && pending.length === 0 };
}

async function rowOf(store: Store, entry: Entry): Promise<Row | "waiting" | "deleted"> {
  const { key } = entry;
  const record = (await readRecord(store, key))?.value;
  if (!hasStarted(entry, record)) return (await store.head(key)) ? "waiting" : "deleted";
  if (!record.outcome || !(await hasEnded(store, record))) return "waiting";
  return { key, outcome: record.outcome, cost: estimateCost({ gigabyteSeconds: record.gbSeconds }) };
}
