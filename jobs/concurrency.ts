/** Requests that one caller keeps in flight; below the SDK's 50 sockets. */
const WIDTH = 32;

export function* chunks<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** Like `Promise.all` over `items.map(work)`, with at most `width` under way. After a failure no more are started. */
export async function mapPooled<Item, Result>(
  items: readonly Item[],
  width: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  let next = 0;
  const drain = async (): Promise<void> => {
    try {
      for (let k = next++; k < items.length; k = next++) results[k] = await work(items[k]);
    } finally {
      next = items.length;
    }
  };
  await Promise.all(Array.from({ length: Math.min(width, items.length) }, drain));
  return results;
}

export function mapConcurrently<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  return mapPooled(items, WIDTH, work);
}
