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
