import { Ints } from "../arrays";
import { Tree } from "./tree";

const LENGTH_CLASSES = 16;
/** Lengths are sorted only among this many neighbours, whose entries of the matrix stay in the cache together. */
const WINDOW = 2048;

/**
 * Sorts a run of thin columns by height in the tree, then by length. Neighbours then seldom wait for each other's
 * results, and their loops take the same branches. `level` comes zeroed, with an entry for each column and one more.
 */
export function sortByLevel(tree: Tree, columns: Ints, length: i32, level: Ints, scratch: Ints): void {
  const byLength = scratch;
  const next = scratch.from(length);
  const last = columns[length - 1];
  let levels = 0;
  for (let k = 0; k < length; k++) {
    const j = columns[k];
    const above = tree.parent[j];
    if (above <= last) level[above] = max(level[above], level[j] + 1);
    levels = max(levels, level[j] + 1);
  }
  for (let k = 0; k < length; k += WINDOW)
    sortByLength(tree, columns.from(k), min(WINDOW, length - k), byLength.from(k), next);
  next.fill(levels + 1, 0);
  for (let k = 0; k < length; k++) next[level[columns[k]] + 1] += 1;
  next.accumulate(levels);
  for (let k = 0; k < length; k++) columns[next.take(level[byLength[k]])] = byLength[k];
}

function sortByLength(tree: Tree, columns: Ints, length: i32, sorted: Ints, next: Ints): void {
  next.fill(LENGTH_CLASSES + 1, 0);
  for (let k = 0; k < length; k++) next[lengthClass(tree, columns[k]) + 1] += 1;
  next.accumulate(LENGTH_CLASSES);
  for (let k = 0; k < length; k++) sorted[next.take(lengthClass(tree, columns[k]))] = columns[k];
}

function lengthClass(tree: Tree, column: i32): i32 {
  return min(tree.count[column], LENGTH_CLASSES - 1);
}
