import { createHash } from "node:crypto";

export const INCOMING = "incoming/";
export const SCHEDULED = "scheduled/";
export const RESULTS = "results/";
export const BATCHES = "batches/";
export const WORK = "work/";
export const REQUESTS = `${WORK}requests/`;
export const CHECKPOINTS = `${WORK}checkpoints/`;
export const OPEN_RUNS = `${WORK}runs/`;
export const RUN_PAGES = `${WORK}pages/`;

/** In the order in which they are first written. */
export const JOB_FILES = ["status.json", "solver.log", "report.html", "solution.json"] as const;
export type JobFile = (typeof JOB_FILES)[number];
export type SummaryFile = "summary.json" | "summary.csv" | "summary.html";

export const MAX_KEY_BYTES = 1024;
const LONGEST_FILE = Math.max(...JOB_FILES.map((name) => name.length));
/** A key that looks shortened is shortened too, so that it cannot share a folder with the key that it resembles. */
const SHORTENED = /~sha256-[0-9a-f]{32}$/;

export function digest(text: string, digits: number): string {
  return createHash("sha256").update(text).digest("hex").slice(0, digits);
}

/** False for folder markers, and for whatever else is in the bucket. */
export function isUploadKey(key: string): boolean {
  return (key.startsWith(INCOMING) || key.startsWith(SCHEDULED)) && !key.endsWith("/");
}

/** The folder of an upload's results, with its final slash. */
export function folderOf(key: string): string {
  const folder = `${RESULTS}${key}/`;
  if (Buffer.byteLength(folder) + LONGEST_FILE <= MAX_KEY_BYTES && !SHORTENED.test(key)) return folder;
  return `${RESULTS}${[...key].slice(0, 50).join("")}~sha256-${digest(key, 32)}/`;
}

export function fileKey(key: string, file: JobFile): string {
  return folderOf(key) + file;
}

export function summaryKey(run: string, file: SummaryFile): string {
  return `${BATCHES}${run}/${file}`;
}

export function runKey(run: string): string {
  return `${OPEN_RUNS}${run}.json`;
}

export function pageKey(run: string, page: number): string {
  return `${RUN_PAGES}${run}/${page}.json`;
}

/** Run ids sort by time. */
export function runId(time: Date, suffix: string): string {
  return `${time.toISOString().slice(0, 19).replaceAll(":", "-")}Z-${suffix}`;
}

/** S3 encodes keys in events and listings as a form does, with + for a space. */
export function decodeKey(encoded: string): string {
  return decodeURIComponent(encoded.replaceAll("+", " "));
}

/** The order of an S3 listing: by UTF-8 bytes. */
export function compareKeys(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}
