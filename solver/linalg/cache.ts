import { kernelModule, placeGraph } from "./kernels.generated.js";
import type { Pattern } from "./pattern.js";
import type { Workspace } from "./workspace.js";

const MOST_ENTRIES = 16;
const MOST_BYTES = 128 * 2 ** 20;

class Entry<Value> {
  constructor(
    readonly start: Uint8Array,
    readonly index: Uint8Array,
    readonly value: Value,
    readonly bytes: number,
  ) {}
}

/**
 * What `make` gave for exactly this pattern and variant, or else what it gives now. The value must not point into the
 * workspace. The cache keeps the most recently used, and always the last.
 */
export function remembered<Value>(
  workspace: Workspace,
  cache: Map<string, unknown>,
  pattern: Pattern,
  variant: string,
  make: () => Value,
): Value {
  const { size } = pattern;
  const start = bytesOf(pattern.start, size + 1);
  const index = bytesOf(pattern.index, pattern.start[size]);
  const hash = workspace.kernels(kernelModule).hashGraph(placeGraph(workspace, pattern));
  const key = `analysis ${variant} ${size} ${hash}`;
  let entry = cache.get(key);
  if (
    !(entry instanceof Entry && Buffer.compare(entry.start, start) === 0 && Buffer.compare(entry.index, index) === 0)
  ) {
    // An analysis holds up to four arrays as long as `start`.
    entry = new Entry(start.slice(), index.slice(), make(), 5 * start.length + index.length);
  }
  cache.delete(key);
  cache.set(key, entry);
  trim(cache);
  return (entry as Entry<Value>).value;
}

function bytesOf(array: Int32Array, length: number): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, 4 * length);
}

function trim(cache: Map<string, unknown>): void {
  let entries = 0;
  let bytes = 0;
  for (const [key, entry] of [...cache].reverse()) {
    if (!(entry instanceof Entry)) continue;
    entries++;
    bytes += entry.bytes;
    if (entries > MOST_ENTRIES || (entries > 1 && bytes > MOST_BYTES)) cache.delete(key);
  }
}
