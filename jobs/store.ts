export interface Listed {
  readonly key: string;
  /** Milliseconds since 1970. S3 keeps whole seconds only. */
  readonly modified: number;
}

export interface Written {
  /** Without quotes. */
  readonly etag: string;
  /** Absent where the bucket keeps no versions. */
  readonly versionId?: string;
}

export interface ObjectInfo extends Written {
  readonly modified: number;
  readonly bytes: number;
  readonly metadata: Readonly<Record<string, string>>;
}

export interface StoredObject extends ObjectInfo {
  readonly body: Uint8Array;
}

export interface Listing {
  readonly objects: Listed[];
  readonly more: boolean;
}

/** The etag that a key must have for a write to go ahead, or null for a key that must be free. */
export type Expected = string | null;

export interface PutOptions {
  readonly expected?: Expected;
  readonly metadata?: Readonly<Record<string, string>>;
}

/** All that the pipeline asks of a bucket. Reads of a missing key give undefined. */
export interface Store {
  head(key: string): Promise<ObjectInfo | undefined>;
  get(key: string): Promise<StoredObject | undefined>;
  /** Undefined when `expected` did not hold. That may also be a retry meeting its own first try, so read again. */
  put(key: string, body: Uint8Array | string, options?: PutOptions): Promise<Written | undefined>;
  /** With an etag, leaves any other content alone. */
  delete(key: string, etag?: string): Promise<void>;
  list(prefix: string, after?: string): Promise<Listing>;
}

export async function* listPages(store: Store, prefix: string, start?: string): AsyncGenerator<Listed[]> {
  for (let after = start; ; ) {
    const { objects, more } = await store.list(prefix, after);
    yield objects;
    if (!more) return;
    after = objects.at(-1)?.key;
  }
}

export function textOf(body: Uint8Array): string {
  return new TextDecoder().decode(body);
}
