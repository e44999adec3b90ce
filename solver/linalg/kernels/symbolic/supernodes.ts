// Relaxed supernodes (Ashcraft and Grimes, 1989), merged wherever a model of the running time says that it pays.
import { fillInts, Ints } from "../arrays";
import { Tree } from "./tree";

/** Columns up to this long are faster one by one than in a dense block. */
const THIN_COUNT = 12;

/**
 * Gives each column its `head`, the last column of its supernode, or -1 if it is thin; and each head its `width`. All
 * descendants of a thin column are thin. `scratch` holds three arrays of size + 1.
 */
export function findSupernodes(tree: Tree, head: Ints, width: Ints, scratch: Ints): void {
  const size = tree.size;
  const parent = tree.parent;
  const count = tree.count;
  // The children of each column that are not known to be thin, with the longest first.
  const child = scratch;
  const sibling = scratch.from(size + 1);
  const aboveBlock = scratch.from(2 * (size + 1));
  fillInts(child, size + 1, -1);
  fillInts(aboveBlock, size + 1, 0);
  for (let j = 0; j < size; j++) {
    head[j] = -1;
    if (child[j] < 0 && count[j] <= THIN_COUNT) continue;
    head[j] = j;
    width[j] = 1;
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

/** Weighs the zeros that a child would carry, through a factorisation and its solves, against a block of its own. */
function mergingPays(width: i32, count: i32, parentHeight: i32): bool {
  const zeros = (width as f64) * ((parentHeight - count) as f64);
  const rows = count as f64;
  return zeros * (40 + (parentHeight as f64)) <= 1000 + rows * (60 + 2 * rows);
}
