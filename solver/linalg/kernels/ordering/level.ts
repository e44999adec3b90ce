import { Ints, newInts } from "../arrays";
import { Graph } from "../graph";
import { top } from "../memory";

/** The sides are 0 and 1. */
export const SEPARATOR = 2;

/** A part of the graph, or a coarser likeness of one. */
export class Level {
  readonly start: Ints = newInts(this.size + 1);
  readonly index: Ints = newInts(this.edges + 1);
  readonly edgeWeight: Ints = newInts(this.edges + 1);
  readonly weight: Ints = newInts(this.size);
  readonly side: Ints = newInts(this.size);
  /** The vertex of the next level that each one joins. */
  readonly coarse: Ints = newInts(this.size);

  constructor(
    readonly size: i32,
    private readonly edges: i32,
  ) {}
}

/** The state of a nested dissection. Arrays without a note have an entry for each vertex of the graph. */
export class Dissection {
  /** Each part that is still to be cut is a run of these. */
  readonly vertices: Ints = newInts(this.graph.size + 1);
  /** Zero, but for a moment: one more than a vertex's number within its part. */
  readonly local: Ints = newInts(this.graph.size + 1);
  /** The weights of the two sides and of the separator. */
  readonly weights: Ints = newInts(3);
  readonly separator: Ints = newInts(this.graph.size + 1);
  separatorLength: i32 = 0;
  readonly gain: Ints = newInts(this.graph.size + 1);
  readonly heap: Ints = newInts(this.graph.size + 1);
  readonly heapPlace: Ints = newInts(this.graph.size + 1);
  /** Two entries a vertex. */
  readonly journal: Ints = newInts(2 * this.graph.size);
  /** The levels stay below this address. */
  private readonly end: f64 = top() + levelBytes(this.graph);
  private seed: i32 = 1;

  constructor(readonly graph: Graph) {}

  /** Whether one more level would fit, with a spare copy of its sides. */
  hasRoom(size: i32, edges: i32): bool {
    return this.end - top() >= 512 + 20 * f64(size) + 8 * f64(edges);
  }

  /** From a fixed seed, so that a pattern always gets the same order. */
  randomBelow(bound: i32): i32 {
    this.seed = this.seed * 1664525 + 1013904223;
    return i32((i64(this.seed >>> 1) * i64(bound)) >> 31);
  }
}

function levelBytes(graph: Graph): f64 {
  return 48 * f64(graph.start[graph.size]) + 64 * f64(graph.size) + 8192;
}

export function dissectionBytes(graph: Graph): f64 {
  return levelBytes(graph) + 32 * f64(graph.size) + 1024;
}
