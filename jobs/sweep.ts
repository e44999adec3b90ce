// Finds what a lost event or message has left behind. It only sends messages, so a false alarm costs a few requests.
import { counted } from "../solver/text.js";
import { openJob } from "./admission.js";
import { mapConcurrently } from "./concurrency.js";
import type { Part } from "./description.js";
import {
  compareKeys,
  fileKey,
  folderOf,
  INCOMING,
  isUploadKey,
  OPEN_RUNS,
  REQUESTS,
  RESULTS,
  SCHEDULED,
} from "./keys.js";
import type { Message, SweepMessage } from "./messages.js";
import { type JobRecord, leaseLeft } from "./record.js";
import type { RunRecord } from "./runs/documents.js";
import { enqueue, type Services } from "./services.js";
import { type Listed, listPages, type Store } from "./store.js";
import { FormatError, readDocument } from "./versioned.js";

const DAY_MS = 86_400_000;
const LONGEST_WALK_MS = 60_000;
const QUEUES = ["validate", "small", "large", "batch"] as const;

/** A message takes many pages, since each one that is delivered twice doubles the rest of the walk. */
export async function sweep(services: Services, { thorough, page }: SweepMessage): Promise<void> {
  if (!page) return startSweep(services, thorough);
  const { prefix, busy } = page;
  const until = Date.now() + LONGEST_WALK_MS;
  // Results that have expired are not to be made again.
  const oldest = Date.now() - (services.config.retentionDays ?? Infinity) * DAY_MS;
  let { after } = page;
  try {
    do {
      const { objects, more } = await services.store.list(prefix, after);
      const kept = objects.filter(({ modified }) => modified > oldest);
      const keys = await (prefix === INCOMING
        ? unsolvedUploads(services.store, kept)
        : unfinishedFolders(services, kept, thorough));
      const revived = await mapConcurrently(keys, (key) =>
        skipUnreadable(services, revive(services, key, thorough, busy)),
      );
      const count = revived.filter(Boolean).length;
      const message = `The sweep has queued ${counted(count, "unfinished job")} under ${prefix}.`;
      if (count > 0) services.note({ level: "info", metric: "Revived", count, message });
      if (!more) return;
      after = objects.at(-1)?.key;
    } while (Date.now() < until);
  } catch (error) {
    // What is done stays done, and the next message meets the error again if it lasts.
    if (after === page.after) throw error;
  }
  await services.queues.send("batch", [{ type: "sweep", thorough, page: { ...page, after } }]);
}

async function startSweep(services: Services, thorough: boolean): Promise<void> {
  const { store, queues } = services;
  // Asked once, or the sweep would take its own messages for a backlog.
  const busy: Part[] = [];
  for (const part of thorough ? [] : QUEUES) if (await queues.hasBacklog(part)) busy.push(part);
  const prefixes = [INCOMING, thorough ? RESULTS : RESULTS + SCHEDULED];
  const messages = prefixes.map((prefix): Message => ({ type: "sweep", thorough, page: { prefix, busy } }));
  for await (const page of listPages(store, REQUESTS)) {
    if (!busy.includes("batch")) messages.push(...page.map(({ key }): Message => ({ type: "request", key })));
  }
  for await (const page of listPages(store, OPEN_RUNS)) {
    for (const { key } of page) {
      const record = (await skipUnreadable(services, readDocument<RunRecord>(store, key)))?.value;
      if (!record) continue;
      const { run, step, open } = record;
      messages.push({ type: "run", run, step });
      if (!busy.includes("validate")) messages.push(...open.map((page): Message => ({ type: "page", run, page })));
    }
  }
  await queues.send("batch", messages);
}

/** Compares the page with a listing of its folders, which costs a request for 250 jobs and not three for each. */
async function unsolvedUploads(store: Store, objects: Listed[]): Promise<string[]> {
  const uploads = objects.filter(({ key }) => isUploadKey(key));
  const solved = await solutionTimes(store, uploads.map(({ key }) => folderOf(key)).sort(compareKeys));
  // Times are whole seconds, so a tie proves nothing.
  const isSolved = ({ key, modified }: Listed): boolean => (solved.get(fileKey(key, "solution.json")) ?? 0) > modified;
  return uploads.filter((upload) => !isSolved(upload)).map(({ key }) => key);
}

async function solutionTimes(store: Store, folders: string[]): Promise<Map<string, number>> {
  const times = new Map<string, number>();
  for (let rest = folders, after = ""; rest.length > 0; ) {
    // Jumps over the results of uploads that have been deleted.
    const { objects, more } = await store.list(RESULTS + INCOMING, compareKeys(rest[0], after) > 0 ? rest[0] : after);
    for (const { key, modified } of objects) if (key.endsWith("/solution.json")) times.set(key, modified);
    after = objects.at(-1)?.key ?? "";
    rest = more ? rest.filter((folder) => compareKeys(`${folder}solution.json`, after) > 0) : [];
  }
  return times;
}

/** The keys of the folders where solution.json is not the last thing written, or with `all` of every folder. */
async function unfinishedFolders(services: Services, objects: Listed[], all: boolean): Promise<string[]> {
  const times = new Map(objects.map(({ key, modified }) => [key, modified]));
  const records = objects.filter(
    ({ key, modified }) =>
      key.endsWith("/status.json") &&
      (all || (times.get(key.replace(/status\.json$/, "solution.json")) ?? 0) < modified),
  );
  const found = await mapConcurrently(records, ({ key }) =>
    skipUnreadable(services, readDocument<JobRecord>(services.store, key)),
  );
  return found.flatMap((record) => record?.value.key ?? []);
}

async function revive(services: Services, key: string, thorough: boolean, busy: readonly Part[]): Promise<boolean> {
  const record = (await openJob(services.store, { type: "job", key }))?.record;
  if (!record) return false;
  const delaySeconds = leaseLeft(record);
  const isLive = record.lease ? delaySeconds > 0 && !thorough : busy.includes(record.stage);
  if (!isLive) await enqueue(services, record, { delaySeconds });
  return !isLive;
}

async function skipUnreadable<Value>({ note }: Services, reading: Promise<Value>): Promise<Value | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return void note({ level: "error", message: error.message });
  }
}
