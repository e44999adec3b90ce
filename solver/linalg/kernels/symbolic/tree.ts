import { Ints, newInts } from "../arrays";
import { Graph } from "../graph";

/** An elimination order with its tree. Columns are numbered by their place in the order. */
export class Tree {
  /** The vertex of each column. */
  readonly order: Ints = newInts(this.size);
  /** `size` for a root. */
  readonly parent: Ints = newInts(this.size);
  /** Entries of L below the diagonal. */
  readonly count: Ints = newInts(this.size);
  /** The sum of the counts, and the work of a factorisation. */
  nonzeros: f64 = 0;
  flops: f64 = 0;

  constructor(readonly size: i32) {}
}

/** The chain of a full matrix in its own order. */
export function denseTree(size: i32): Tree {
  const tree = new Tree(size);
  for (let j = 0; j < size; j++) {
    tree.order[j] = j;
    tree.parent[j] = j + 1;
    tree.count[j] = size - 1 - j;
  }
  sumCounts(tree);
  return tree;
}

/**
 * Completes the tree of `tree.order`, which it rearranges so that each subtree is a run of columns. `scratch` holds
 * four arrays of size + 1.
 */
export function growTree(graph: Graph, tree: Tree, scratch: Ints): void {
  const size = tree.size;
  const stride = size + 1;
  const position = scratch;
  const first = scratch.from(stride);
  const spare = scratch.from(2 * stride);
  for (let j = 0; j < size; j++) position[tree.order[j]] = j;
  findParents(graph, tree, position, spare);
  postorder(tree, position, first, spare, spare.from(stride));
  countColumns(graph, tree, position, first, spare);
  sumCounts(tree);
}

function sumCounts(tree: Tree): void {
  for (let j = 0; j < tree.size; j++) {
    const count = tree.count[j] as f64;
    tree.nonzeros += count;
    tree.flops += count * (count + 2);
  }
}

/** Liu (1986), with path compression. */
function findParents(graph: Graph, tree: Tree, position: Ints, ancestor: Ints): void {
  const size = tree.size;
  const parent = tree.parent;
  const index = graph.index;
  for (let j = 0; j < size; j++) {
    parent[j] = size;
    ancestor[j] = size;
    const v = tree.order[j];
    for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
      for (let k = position[index[p]]; k < j; ) {
        const above = ancestor[k];
        ancestor[k] = j;
        if (above === size) parent[k] = j;
        k = above;
      }
    }
  }
}

/** Renumbers the columns, keeping siblings in order. The subtree of column j then starts at first[j]. */
function postorder(tree: Tree, position: Ints, first: Ints, span: Ints, place: Ints): void {
  const size = tree.size;
  const parent = tree.parent;
  const order = tree.order;
  const renumbered = tree.count;
  span.fill(size + 1, 1);
  for (let j = 0; j < size; j++) span[parent[j]] += span[j];
  // From the roots down, each subtree takes the last free places under its parent; `span` turns into that boundary.
  place[size] = size;
  span[size] = size;
  for (let j = size - 1; j >= 0; j--) {
    const above = parent[j];
    const own = span[above] - 1;
    span[above] -= span[j];
    first[own] = span[above];
    span[j] = own;
    place[j] = own;
    renumbered[own] = place[above];
    position[order[j]] = own;
  }
  for (let v = 0; v < size; v++) {
    order[position[v]] = v;
    parent[v] = renumbered[v];
  }
}

/** Gilbert, Ng and Peyton (1994): a column's count is the number of row subtrees that hold it. */
function countColumns(graph: Graph, tree: Tree, position: Ints, first: Ints, scratch: Ints): void {
  const size = tree.size;
  const parent = tree.parent;
  const count = tree.count;
  const index = graph.index;
  const lastLeaf = scratch;
  const ancestor = scratch.from(size + 1);
  for (let j = 0; j < size; j++) {
    lastLeaf[j] = -1;
    ancestor[j] = j;
    count[j] = 0;
  }
  for (let j = 0; j < size; j++) {
    const v = tree.order[j];
    const subtree = first[j];
    // Row j's own subtree, if it has one, ends here.
    let change = -i32(lastLeaf[j] >= 0);
    for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
      const row = position[index[p]];
      if (row < j) continue;
      const leaf = lastLeaf[row];
      lastLeaf[row] = j;
      if (leaf >= subtree) continue;
      change++;
      if (leaf < 0) continue;
      let meeting = leaf;
      while (ancestor[meeting] !== meeting) {
        const above = ancestor[ancestor[meeting]];
        ancestor[meeting] = above;
        meeting = above;
      }
      count[meeting] -= 1;
    }
    count[j] += change;
    if (parent[j] === size) continue;
    ancestor[j] = parent[j];
    count[parent[j]] += count[j];
  }
}
