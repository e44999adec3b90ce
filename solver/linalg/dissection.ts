import { type Graph, kernelModule, placeDissection } from "./kernels.generated.js";
import type { Workspace } from "./workspace.js";

/** Nearly all the flops lie in the first few separators, and minimum degree does as well on the parts below them. */
const PARTS = 32;
const LEAST_PART = 200;
/** Bounds the time on a graph that only ever sheds slivers. */
const DEEPEST = 16;

function arenaLength(graph: Graph): number {
  return 12 * graph.index.length + 16 * graph.size + 1024;
}

export function dissectionBytes(graph: Graph): number {
  return 4 * (arenaLength(graph) + 8 * graph.size) + 1024;
}

/**
 * Nested dissection (George, 1973). Leaves the parts at stage 0, and gives each separator a later stage than all that
 * it separates. Vertices of negative stage take no part. Returns the count of stages.
 */
export function dissect(workspace: Workspace, graph: Graph, stage: Int32Array): number {
  const kernels = workspace.kernels(kernelModule);
  const { size } = graph;
  return workspace.scoped(() => {
    const ints = (): Int32Array => workspace.ints(size + 1);
    const vertices = ints();
    const weights = workspace.ints(3);
    const dissection = placeDissection(workspace, {
      graph,
      vertices,
      local: ints(),
      weights,
      separator: ints(),
      separatorLength: 0,
      gain: ints(),
      heap: ints(),
      heapPlace: ints(),
      journal: workspace.ints(2 * size),
      arena: workspace.ints(arenaLength(graph)),
      capacity: arenaLength(graph),
      used: 0,
      seed: 1,
    });
    let count = 0;
    for (let v = 0; v < size; v++) if (stage[v] === 0) vertices[count++] = v;
    const largestPart = Math.max(LEAST_PART, count / PARTS);
    const cut = (from: number, to: number, depth: number): number => {
      if (to - from <= largestPart || depth === DEEPEST) return 0;
      workspace.poll();
      kernels.bisect(dissection, from, to);
      const middle = from + weights[0];
      const separator = middle + weights[1];
      if (middle === from || separator === middle) return 0;
      const height = 1 + Math.max(cut(from, middle, depth + 1), cut(middle, separator, depth + 1));
      for (let k = separator; k < to; k++) stage[vertices[k]] = height;
      return height;
    };
    return 1 + cut(0, count, 0);
  });
}
