import { type Graph, hashGraph, type Layout, layOutFactor, openLayout } from "./kernels.generated.js";
import { sameBytes } from "./sparse.js";
import type { Workspace } from "./workspace.js";

const MOST_ENTRIES = 16;
const MOST_BYTES = 128 * 2 ** 20;

/** Keeps the layouts of the patterns that were last used, for any workspace. */
export type LayoutCache = Map<string, Readonly<Record<"start" | "index" | "block", Int32Array>>>;

/**
 * Orders the strictly lower triangle of a symmetric matrix, and plans its factor. The number of factorisations to come
 * decides whether a slower search for an order pays, and whether threads do.
 */
export function analyse(workspace: Workspace, pattern: Graph, factorisations: number, cache?: LayoutCache): Layout {
  if (!cache) return openLayout(workspace, layOutFactor(workspace, pattern, factorisations));
  const { size } = pattern;
  const start = pattern.start.subarray(0, size + 1);
  const index = pattern.index.subarray(0, start[size]);
  const key = `${factorisations} ${size} ${hashGraph(workspace, pattern)}`;
  const known = cache.get(key);
  const isKnown = known && sameBytes(known.start, start) && sameBytes(known.index, index);
  const block = isKnown ? known.block : layOutFactor(workspace, pattern, factorisations);
  cache.delete(key);
  cache.set(key, isKnown ? known : { block: block.slice(), start: start.slice(), index: index.slice() });
  let [count, bytes] = [0, 0];
  for (const [other, kept] of isKnown ? [] : [...cache].reverse()) {
    bytes += 4 * (kept.start.length + kept.index.length + kept.block.length);
    if (++count > MOST_ENTRIES || (count > 1 && bytes > MOST_BYTES)) cache.delete(other);
  }
  return openLayout(workspace, block);
}
