import { Floats, Ints } from "../arrays";
import { Tree } from "./tree";

/** A wider supernode is cut into panels, so that one panel's packed rows stay in the first-level cache. */
export const PANEL_WIDTH = 64;

/** The final numbering: thin columns first, then supernodes. A node is a thin column or a supernode. */
@unmanaged
export class Layout {
  size!: i32;
  thin!: i32;
  nodes!: i32;
  /** The original index of each column. */
  order!: Ints;
  /** The first column of each node. */
  first!: Ints;
  /** A column of each node's parent, or `size`. */
  parent!: Ints;
  /** A thin column lists the rows below its diagonal; a supernode lists its own columns too. */
  rowStart!: Ints;
}

export function panelWidth(supernodeWidth: i32): i32 {
  const panels = (supernodeWidth + PANEL_WIDTH - 1) / PANEL_WIDTH;
  return ((supernodeWidth + panels - 1) / panels + 3) & ~3;
}

/** Numbers the columns. `totals` receives the counts of thin columns, nodes, panels, rows, values and updates. */
export function layOut(tree: Tree, head: Ints, width: Ints, layout: Layout, place: Ints, totals: Floats): void {
  const size = tree.size;
  let node = 0;
  let rows: f64 = 0;
  for (let j = 0; j < size; j++) {
    if (head[j] >= 0) continue;
    place[j] = node;
    layout.first[node] = node;
    layout.parent[node] = tree.parent[j];
    rows += tree.count[j] as f64;
    layout.rowStart[++node] = rows as i32;
  }
  totals[0] = node as f64;
  totals[4] = rows;
  totals[5] = rows;
  let column = node;
  for (let j = 0; j < size; j++) {
    if (head[j] !== j) continue;
    place[j] = column;
    layout.first[node] = column;
    layout.parent[node] = tree.parent[j];
    column += width[j];
    rows += (width[j] + tree.count[j]) as f64;
    layout.rowStart[++node] = rows as i32;
    countPanels(width[j], tree.count[j], size, totals);
  }
  layout.first[node] = size;
  totals[1] = node as f64;
  totals[3] = rows;
  for (let j = 0; j < size; j++) {
    // A head comes last in its supernode, so its own place is the counter for the others.
    if (head[j] >= 0 && head[j] !== j) {
      place[j] = place[head[j]];
      place[head[j]] += 1;
    }
    layout.order[place[j]] = tree.order[j];
  }
  place[size] = size;
  for (let k = 0; k < node; k++) layout.parent[k] = place[layout.parent[k]];
}

function countPanels(width: i32, below: i32, size: i32, totals: Floats): void {
  const step = panelWidth(width);
  for (let left = width; left > 0; left -= step) {
    totals[2] += 1;
    totals[4] += (min(step, left) as f64) * ((left + below) as f64);
    totals[5] += min(size, below + (left - 1) / step) as f64;
  }
}
