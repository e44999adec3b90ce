// JSON documents in the bucket, which carry their format and change by compare and swap.
import { isRefusal } from "./s3-errors.js";
import { type Expected, type Store, type StoredObject, textOf } from "./store.js";

/** The version of the job record, and of every document and message that only the pipeline reads. */
export const FORMAT = 1;

export interface Versioned<Value> {
  readonly value: Value;
  readonly etag: string;
}

export class FormatError extends Error {
  override readonly name = "FormatError";
}

/** The document is damaged or forbidden, so asking again will not help. */
export function isUnreadable(error: unknown): boolean {
  return isRefusal(error) || error instanceof FormatError;
}

export function parseJson(text: string, source: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new FormatError(`${source} is not JSON.`);
  }
}

export function parseDocument<Value>(text: string, source: string): Value {
  const value = parseJson(text, source) as { format?: unknown } | null;
  if (value?.format === FORMAT) return value as Value;
  throw new FormatError(`${source} has format ${value?.format}, and this version of Quadrille reads format ${FORMAT}.`);
}

export async function readDocument<Value>(store: Store, key: string): Promise<Versioned<Value> | undefined> {
  return documentOf(await store.get(key), key);
}

/** May miss a document that is there: see `Store.peek`. */
export async function peekDocument<Value>(store: Store, key: string): Promise<Versioned<Value> | undefined> {
  return documentOf(await store.peek(key), key);
}

function documentOf<Value>(stored: StoredObject | undefined, key: string): Versioned<Value> | undefined {
  return stored && { value: parseDocument(textOf(stored.body), key), etag: stored.etag };
}

/** Compare and swap. Undefined when another writer came first. */
export async function swapDocument<Value extends { format: typeof FORMAT }>(
  store: Store,
  key: string,
  value: Value,
  expected: Expected,
): Promise<Versioned<Value> | undefined> {
  const text = `${JSON.stringify(value)}\n`;
  const written = await store.put(key, text, { expected });
  if (written) return { value, etag: written.etag };
  const found = await store.get(key);
  return found && textOf(found.body) === text ? { value, etag: found.etag } : undefined;
}
