/** Requests that one caller keeps in flight; below the SDK's 50 sockets. */
export const WIDTH = 32;

export function* chunks<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

export async function mapConcurrently<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const chunk of chunks(items, WIDTH)) results.push(...(await Promise.all(chunk.map(work))));
  return results;
}
