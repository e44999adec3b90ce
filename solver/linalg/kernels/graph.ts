import { Ints, newInts } from "./arrays";

/** Vertex v has the neighbours index[start[v]] to index[start[v + 1] - 1]. */
@unmanaged
export class Graph {
  size!: i32;
  start!: Ints;
  index!: Ints;
}

/** FNV-1a, a word at a time. */
export function hashGraph(graph: Graph): i32 {
  let hash = 0x811c9dc5 as i32;
  for (let v = 0; v < graph.size; v++) hash = (hash ^ graph.start[v]) * 0x01000193;
  for (let p = 0, end = graph.start[graph.size]; p < end; p++) hash = (hash ^ graph.index[p]) * 0x01000193;
  return hash;
}

/** Lists each edge of `lower` at both of its ends. */
export function symmetrise(lower: Graph): Graph {
  const size = lower.size;
  const start = lower.start;
  const index = lower.index;
  const neighbours = newInts(2 * start[size]);
  const graph: Graph = { size, start: newInts(size + 2), index: neighbours };
  const next = graph.start.from(1);
  for (let j = 0; j < size; j++) next[j + 1] = start[j + 1] - start[j];
  for (let p = 0, end = start[size]; p < end; p++) next[index[p] + 1] += 1;
  next.accumulate(size);
  for (let j = 0; j < size; j++) {
    let own = next[j];
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      neighbours[own++] = index[p];
      neighbours[next.take(index[p])] = j;
    }
    next[j] = own;
  }
  return graph;
}
