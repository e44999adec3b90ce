import { Ints } from "../arrays";
import { Graph } from "../graph";

/** Gives stage -1 to the vertices with more than `limit` neighbours, and puts them at the end of the order. */
export function setDenseAside(graph: Graph, limit: i32, stage: Ints, order: Ints): void {
  const start = graph.start;
  for (let v = graph.size - 1, last = v; v >= 0; v--) {
    if (start[v + 1] - start[v] <= limit) continue;
    stage[v] = -1;
    order[last--] = v;
  }
}

/** Over the vertices with more than `above` neighbours and at most `limit`. */
export function sumSquaredDegrees(graph: Graph, above: i32, limit: i32): f64 {
  const start = graph.start;
  let sum: f64 = 0;
  for (let v = 0; v < graph.size; v++) {
    const degree = start[v + 1] - start[v];
    if (degree > above && degree <= limit) sum += (degree as f64) * (degree as f64);
  }
  return sum;
}
