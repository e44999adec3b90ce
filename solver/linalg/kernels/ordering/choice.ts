import { newInts } from "../arrays";
import { Graph } from "../graph";
import { poll } from "../host";
import { release, room, top } from "../memory";
import { growTree, Tree } from "../symbolic/tree";
import { dissect } from "./bisect";
import { dissectionBytes } from "./level";
import { minimumDegree } from "./minimum-degree";

// Efforts are measured in the flops that a factorisation does in the same time.
/** Of minimum degree: for each vertex and each end of an edge, and for each step along a dense node's list. */
const DEGREE_PER_ENTRY: f64 = 300;
const DEGREE_PER_SCAN: f64 = 10;
const DISSECTION_START = 1e8;
const DISSECTION_PER_ENTRY = 1e4;
/** Dissecting a planar mesh leaves about this many flops times size^1.5, and minimum degree comes close to that. */
const MESH_FLOPS: f64 = 40;
const MOST_PADDING = 0.3;
/** Smaller matrices are factored faster column by column. */
const LEAST_DENSE = 16;

/** Whether a triangle is so full that factoring its zeros, at worst `padding` · size³ flops, costs less than ordering it. */
export function isDense(lower: Graph, factorisations: f64): bool {
  const size = lower.size as f64;
  const entries = lower.start[lower.size] as f64;
  const padding = 1 - (2 * entries) / (size * (size - 1));
  const wasted = factorisations * padding * size * size * size;
  return lower.size >= LEAST_DENSE && padding <= MOST_PADDING && wasted <= DEGREE_PER_ENTRY * entries;
}

/**
 * A fill-reducing order with its elimination tree. Methods go from the cheapest up, each only if it may save more than
 * it takes and fits in memory, and the order with the fewest flops wins.
 */
export function chooseOrdering(graph: Graph, factorisations: f64): Tree {
  const size = graph.size as f64;
  const ends = graph.start[graph.size] as f64;
  let denseDegree = max(16, 10 * sqrt(size));
  const nearlyDense = max(32, (2 * (size + ends)) / size);
  // Minimum degree reads a vertex's whole list each time that a neighbour goes, which is quadratic in its degree.
  let scanEffort: f64 = 0;
  for (let v = 0; v < graph.size; v++) {
    const degree = (graph.start[v + 1] - graph.start[v]) as f64;
    if (degree > nearlyDense && degree <= denseDegree) scanEffort += DEGREE_PER_SCAN * degree * degree;
  }
  const scansAreSlow = scanEffort > DEGREE_PER_ENTRY * (size + ends);
  let best = order(graph, scansAreSlow ? nearlyDense : denseDegree, false);
  if (scansAreSlow) {
    const thorough = 0.5 * best.flops * factorisations > scanEffort ? order(graph, denseDegree, false) : best;
    if (thorough.flops < best.flops) best = thorough;
    else denseDegree = nearlyDense;
  }
  const fillShare = 1 - ends / 2 / max(1, best.nonzeros);
  const saving = fillShare * max(0.1 * best.flops, 0.7 * (best.flops - MESH_FLOPS * size * sqrt(size)));
  if (saving * factorisations <= DISSECTION_START + DISSECTION_PER_ENTRY * (size + ends)) return best;
  if (dissectionBytes(graph) > room()) return best;
  const dissected = order(graph, denseDegree, true);
  return dissected.flops < best.flops ? dissected : best;
}

/** Dense nodes, those with more than `denseDegree` neighbours, get stage -1 and the end of the order. */
function order(graph: Graph, denseDegree: f64, dissecting: bool): Tree {
  const tree = new Tree(graph.size);
  const mark = top();
  const stage = newInts(graph.size);
  for (let v = graph.size - 1, last = v; v >= 0; v--) {
    if (((graph.start[v + 1] - graph.start[v]) as f64) <= denseDegree) continue;
    stage[v] = -1;
    tree.order[last--] = v;
  }
  poll();
  minimumDegree(graph, stage, dissecting ? dissect(graph, stage) : 1, tree.order);
  release(mark);
  poll();
  growTree(graph, tree, newInts(4 * (graph.size + 1)));
  release(mark);
  return tree;
}
