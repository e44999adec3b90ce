import { type Graph, kernelModule, placeQuotient } from "./kernels.generated.js";
import type { Workspace } from "./workspace.js";

/** Fills `order` from its start, stage by stage, leaving out the vertices of negative stage. */
export function minimumDegree(
  workspace: Workspace,
  graph: Graph,
  stage: Int32Array,
  stages: number,
  order: Int32Array,
): void {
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
