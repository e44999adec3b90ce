// Relaxed supernodes (Ashcraft and Grimes, 1989), merged wherever a model of the running time says that it pays.
import { Ints } from "../arrays";
import { Graph } from "../graph";
import { Tree } from "./tree";

/** Columns up to this long are faster one by one than in a dense block. */
const THIN_COUNT = 12;
const GROUP_WIDTH = 32;
/** The least share of a group of leaves that is not padding. */
const GROUP_DENSITY = 0.4;

/**
 * Gives each column its `head`, the last column of its supernode, or -1 if it is thin; and each head its `width`. All
 * descendants of a thin column are thin. `scratch` holds three arrays of size + 1.
 */
export function findSupernodes(graph: Graph, tree: Tree, head: Ints, width: Ints, scratch: Ints): void {
  const size = tree.size;
  const parent = tree.parent;
  const count = tree.count;
  // The children of each column that are not known to be thin, with the longest first.
  const child = scratch;
  const sibling = scratch.from(size + 1);
  const aboveBlock = scratch.from(2 * (size + 1));
  groupLeaves(graph, tree, head, width, scratch);
  child.fill(size + 1, -1);
  aboveBlock.fill(size + 1, 0);
  for (let j = 0; j < size; j++) {
    if (head[j] > j) continue;
    head[j] = child[j] < 0 && count[j] <= THIN_COUNT ? -1 : j;
    if (head[j] < 0) continue;
    for (let c = child[j]; c >= 0; c = sibling[c]) {
      if (mergingPays(width[c], count[c], width[j] + count[j])) {
        head[c] = j;
        width[j] += width[c];
        aboveBlock[j] |= aboveBlock[c];
      } else if (width[c] === 1 && !aboveBlock[c]) head[c] = -1;
      else aboveBlock[j] = 1;
    }
    const longest = child[parent[j]];
    if (longest < 0 || count[j] >= count[longest]) {
      sibling[j] = longest;
      child[parent[j]] = j;
    } else {
      sibling[j] = sibling[longest];
      sibling[longest] = j;
    }
  }
  for (let j = size - 1; j >= 0; j--) if (head[j] > j) head[j] = head[head[j]];
}

/**
 * The columns of a dense constraint matrix are sibling leaves, which no chain joins. Runs of them with much the same
 * rows become supernodes, and the last of each run takes the count of all their rows.
 */
function groupLeaves(graph: Graph, tree: Tree, head: Ints, width: Ints, scratch: Ints): void {
  const size = tree.size;
  const count = tree.count;
  const index = graph.index;
  const groupOfRow = scratch;
  groupOfRow.fill(size, -1);
  head.fill(size, -1);
  width.fill(size, 1);
  for (let first = 0, j = 0; first < size; first = j = max(j, first + 1)) {
    // In postorder a column is a leaf unless the one before it is its child. So is each sibling that follows a leaf.
    if (first > 0 && tree.parent[first - 1] === first) continue;
    let rows = 0;
    let entries = 0;
    for (; j < size && count[j] > THIN_COUNT && tree.parent[j] === tree.parent[first]; j++) {
      let joined = rows;
      for (let p = graph.start[tree.order[j]], end = p + count[j]; p < end; p++) {
        joined += i32(groupOfRow[index[p]] !== first);
        groupOfRow[index[p]] = first;
      }
      const members = j - first + 1;
      if (
        members > min(GROUP_WIDTH, 4 + joined / 4) ||
        ((entries + count[j]) as f64) < GROUP_DENSITY * ((members * joined) as f64)
      )
        break;
      rows = joined;
      entries += count[j];
    }
    if (j < first + 3) continue;
    head.from(first).fill(j - first, j - 1);
    width[j - 1] = j - first;
    count[j - 1] = rows;
  }
}

/** Weighs the zeros that a child would carry, through a factorisation and its solves, against a block of its own. */
function mergingPays(width: i32, count: i32, parentHeight: i32): bool {
  const zeros = (width as f64) * ((parentHeight - count) as f64);
  const rows = count as f64;
  return zeros * ((60 + parentHeight) as f64) <= 1000 + rows * (60 + 2 * rows);
}
