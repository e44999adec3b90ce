import { type Graph, kernelModule, placeGraph, placeQuotient, placeTree, type Tree } from "./kernels.generated.js";
import type { Pattern } from "./pattern.js";
import type { Workspace } from "./workspace.js";

export interface Ordering {
  readonly tree: Tree;
  readonly nonzeros: number;
  readonly flops: number;
}

/** A fill-reducing order with its elimination tree, in the workspace. */
export function chooseOrdering(workspace: Workspace, pattern: Pattern): Ordering {
  const { size } = pattern;
  const graph = placeGraph(workspace, {
    size,
    start: workspace.ints(size + 2),
    index: workspace.ints(2 * pattern.start[size]),
  });
  workspace.kernels(kernelModule).symmetrise(placeGraph(workspace, pattern), graph);
  const stage = workspace.ints(size);
  const order = workspace.ints(size);
  workspace.kernels(kernelModule).setDenseAside(graph, Math.max(16, 10 * Math.sqrt(size)), stage, order);
  minimumDegree(workspace, graph, stage, 1, order);
  return withTree(workspace, graph, order);
}

function minimumDegree(workspace: Workspace, graph: Graph, stage: Int32Array, stages: number, order: Int32Array): void {
  const kernels = workspace.kernels(kernelModule);
  const { size } = graph;
  workspace.scoped(() => {
    const capacity = Math.ceil(1.25 * graph.index.length) + 2 * size;
    const buckets = 2 ** Math.min(14, Math.ceil(Math.log2(size + 1)));
    const quotient = placeQuotient(workspace, {
      size,
      vertices: workspace.ints(12 * size),
      lists: workspace.ints(capacity),
      capacity,
      used: 0,
      byDegree: workspace.ints(size + 1),
      byHash: workspace.ints(buckets),
      hashMask: buckets - 1,
      leastDegree: 0,
      stage: 0,
      stamp: 2,
      largestElement: 0,
      remaining: 0,
      order,
      ordered: 0,
    });
    kernels.loadQuotient(quotient, graph, stage);
    for (let k = 0; k < stages; k++) kernels.orderStage(quotient, k);
  });
}

function withTree(workspace: Workspace, graph: Graph, order: Int32Array): Ordering {
  const { size } = graph;
  const tree = placeTree(workspace, { size, order, parent: workspace.ints(size), count: workspace.ints(size) });
  return workspace.scoped(() => {
    const totals = workspace.floats(2);
    workspace.kernels(kernelModule).growTree(graph, tree, workspace.ints(4 * (size + 1)), totals);
    return { tree, nonzeros: totals[0], flops: totals[1] };
  });
}
