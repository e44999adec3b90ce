import { dissect, dissectionBytes } from "./dissection.js";
import { type Graph, kernelModule, placeGraph, placeQuotient, placeTree, type Tree } from "./kernels.generated.js";
import type { Pattern } from "./pattern.js";
import type { Workspace } from "./workspace.js";

export interface Ordering {
  readonly graph: Graph;
  readonly tree: Tree;
  readonly nonzeros: number;
  readonly flops: number;
}

/** What dissection takes, in the time of so many flops: to start, and for each vertex and each end of an edge. */
const DISSECTION_START = 1e8;
const DISSECTION_PER_ENTRY = 1e4;
/** Dissecting a planar mesh leaves about this many flops times size^1.5, and minimum degree comes close to that. */
const MESH_FLOPS = 40;

/** A fill-reducing order with its elimination tree, in the workspace. */
export function chooseOrdering(workspace: Workspace, pattern: Pattern, factorisations: number): Ordering {
  const kernels = workspace.kernels(kernelModule);
  const { size } = pattern;
  const graph = placeGraph(workspace, {
    size,
    start: workspace.ints(size + 2),
    index: workspace.ints(2 * pattern.start[size]),
  });
  kernels.symmetrise(placeGraph(workspace, pattern), graph);
  const stage = workspace.ints(size);
  const order = workspace.ints(size);
  kernels.setDenseAside(graph, Math.max(16, 10 * Math.sqrt(size)), stage, order);
  const withDenseLast = workspace.copyInts(order);
  minimumDegree(workspace, graph, stage, 1, order);
  const plain = withTree(workspace, graph, order);
  if (!dissectionMayPay(plain, factorisations) || !workspace.fits(dissectionBytes(graph))) return plain;
  minimumDegree(workspace, graph, stage, dissect(workspace, graph, stage), withDenseLast);
  const dissected = withTree(workspace, graph, withDenseLast);
  return dissected.flops < plain.flops ? dissected : plain;
}

function dissectionMayPay({ graph, nonzeros, flops }: Ordering, factorisations: number): boolean {
  // No order does better than one without fill.
  const fillShare = 1 - graph.index.length / 2 / Math.max(1, nonzeros);
  const saving = fillShare * Math.max(0.1 * flops, 0.7 * (flops - MESH_FLOPS * graph.size ** 1.5));
  return saving * factorisations > DISSECTION_START + DISSECTION_PER_ENTRY * (graph.size + graph.index.length);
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
  workspace.poll();
  const tree = placeTree(workspace, { size, order, parent: workspace.ints(size), count: workspace.ints(size) });
  return workspace.scoped(() => {
    const totals = workspace.floats(2);
    workspace.kernels(kernelModule).growTree(graph, tree, workspace.ints(4 * (size + 1)), totals);
    return { graph, tree, nonzeros: totals[0], flops: totals[1] };
  });
}
