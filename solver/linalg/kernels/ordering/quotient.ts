import { Ints, newInts } from "../arrays";
import { Graph } from "../graph";

const CHAIN_DEGREE = 2;

/**
 * A variable, or the element (clique) that its elimination left. Lists and links hold the addresses of vertices, and
 * zero for none.
 */
@unmanaged
export class Vertex {
  /** A variable's elements, then its neighbouring variables; an element's variables. */
  list: Ints;
  length: i32;
  elements: i32;
  /** The variables that this one stands for. Zero once it is gone; negated while it is in the pivot's element. */
  weight: i32;
  /** A bound on a variable's external degree; the weight of an element's variables. */
  degree: i32;
  /** Zero for an absorbed element. Otherwise relative to `Quotient.stamp`. */
  mark: i32;
  next: i32;
  previous: i32;
  stage: i32;
  /** A ring of the variables in this supervariable. */
  member: i32;
  hash: i32;
  id: i32;
}

/** The graph of a partly eliminated matrix, which never needs more room than the matrix did (George and Liu, 1989). */
export class Quotient {
  readonly size: i32 = this.graph.size;
  /** Twelve entries a vertex. */
  readonly vertices: Ints = newInts(12 * this.size);
  readonly capacity: i32 = this.graph.start[this.size] + (this.graph.start[this.size] + 3) / 4 + 2 * this.size;
  readonly lists: Ints = newInts(this.capacity);
  used: i32 = 0;
  /** The first variable of each degree, among those of the current stage. */
  readonly byDegree: Ints = newInts(this.size + 1);
  readonly hashMask: i32 = (1 << min(14, 32 - clz(this.size))) - 1;
  readonly byHash: Ints = newInts(this.hashMask + 1);
  leastDegree: i32 = 0;
  stage: i32 = 0;
  stamp: i32 = 2;
  largestElement: i32 = 0;
  /** Variables that are neither ordered nor set aside. */
  remaining: i32 = 0;
  ordered: i32 = 0;

  constructor(
    private readonly graph: Graph,
    readonly order: Ints,
  ) {}
}

export function at(address: i32): Vertex {
  return changetype<Vertex>(address);
}

export function addressOf(vertex: Vertex): i32 {
  return changetype<i32>(vertex);
}

export function vertexOf(quotient: Quotient, id: i32): Vertex {
  return changetype<Vertex>(changetype<usize>(quotient.vertices) + (id as usize) * offsetof<Vertex>());
}

/** Copies the graph, less the vertices of negative stage. */
export function newQuotient(graph: Graph, stage: Ints, order: Ints): Quotient {
  const quotient = new Quotient(graph, order);
  const start = graph.start;
  const index = graph.index;
  const lists = quotient.lists;
  let used = 0;
  for (let v = 0; v < graph.size; v++) {
    if (stage[v] < 0) continue;
    const first = used;
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      if (stage[index[p]] >= 0) lists[used++] = addressOf(vertexOf(quotient, index[p]));
    }
    const vertex = vertexOf(quotient, v);
    vertex.list = lists.from(first);
    vertex.length = used - first;
    vertex.degree = used - first;
    vertex.weight = 1;
    vertex.mark = 1;
    vertex.stage = stage[v];
    vertex.member = addressOf(vertex);
    vertex.id = v;
    quotient.remaining++;
  }
  quotient.used = used;
  return quotient;
}

/**
 * Each degree has a ring, and the newest variable goes first, but for the end of a chain: that waits its turn. A band
 * is then eliminated from both ends, whose solves the processor can overlap.
 */
export function enqueue(quotient: Quotient, vertex: Vertex): void {
  const degree = vertex.degree;
  const head = quotient.byDegree[degree];
  const own = addressOf(vertex);
  const tail = head ? at(head).previous : own;
  const next = head ? head : own;
  vertex.next = next;
  vertex.previous = tail;
  at(tail).next = own;
  at(next).previous = own;
  if (!head || degree > CHAIN_DEGREE || vertex.elements === 0) quotient.byDegree[degree] = own;
  if (degree < quotient.leastDegree) quotient.leastDegree = degree;
}

export function dequeue(quotient: Quotient, vertex: Vertex): void {
  const next = vertex.next;
  const previous = vertex.previous;
  at(next).previous = previous;
  at(previous).next = next;
  const own = addressOf(vertex);
  if (quotient.byDegree[vertex.degree] === own) quotient.byDegree[vertex.degree] = next === own ? 0 : next;
}

/** Closes the gaps between lists. The head of each live list is swapped for its owner's address, made odd. */
export function compactLists(quotient: Quotient): void {
  const lists = quotient.lists;
  for (let v = 0; v < quotient.size; v++) {
    const vertex = vertexOf(quotient, v);
    if (vertex.length === 0) continue;
    vertex.hash = vertex.list[0];
    vertex.list[0] = addressOf(vertex) | 1;
  }
  let kept = 0;
  for (let p = 0, end = quotient.used; p < end; ) {
    const entry = lists[p++];
    if ((entry & 1) === 0) continue;
    const vertex = at(entry ^ 1);
    vertex.list = lists.from(kept);
    lists[kept++] = vertex.hash;
    for (let k = vertex.length; k > 1; k--) lists[kept++] = lists[p++];
  }
  quotient.used = kept;
}

/** Moves the stamp past every mark in use, and starts again well before it could overflow. */
export function advanceStamp(quotient: Quotient, by: i32): void {
  quotient.stamp += by;
  if (quotient.stamp < 1 << 30) return;
  for (let v = 0; v < quotient.size; v++) {
    const vertex = vertexOf(quotient, v);
    if (vertex.mark !== 0) vertex.mark = 1;
  }
  quotient.stamp = 2;
}
