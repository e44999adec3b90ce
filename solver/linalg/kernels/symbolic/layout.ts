import { Floats, fillInts, Ints } from "../arrays";
import { sortByLevel } from "./levels";
import { TOP } from "./tasks";
import { Tree } from "./tree";

/** A wider supernode is cut into panels, so that one panel's packed rows stay in the first-level cache. */
const PANEL_WIDTH = 64;

// The entries of `Numbering.totals`. Doubles, since a factor that is too large still has to be measured.
const PANELS = 0;
const ROWS = 1;
const VALUES = 2;
const UPDATES = 3;

/** The final numbering: thin columns, the tasks' supernodes, then the top's. A node is a thin column or a supernode. */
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

/** What a layout is made from. */
@unmanaged
export class Numbering {
  tree!: Tree;
  head!: Ints;
  width!: Ints;
  task!: Ints;
  /** The final number of each column of the tree. */
  place!: Ints;
  /** Where each task's thin columns end, and its panels. Zero if it has none. */
  thinEnd!: Ints;
  panelEnd!: Ints;
  totals!: Floats;
}

export function panelWidth(supernodeWidth: i32): i32 {
  const panels = (supernodeWidth + PANEL_WIDTH - 1) / PANEL_WIDTH;
  return ((supernodeWidth + panels - 1) / panels + 3) & ~3;
}

/** Returns the count of thin columns. `scratch` holds 2 · size + 17 entries. */
export function numberThin(numbering: Numbering, layout: Layout, scratch: Ints): i32 {
  const tree = numbering.tree;
  const task = numbering.task;
  const columns = layout.order;
  const level = numbering.place;
  let thin = 0;
  for (let j = 0; j < tree.size; j++) {
    columns[thin] = j;
    thin += i32(numbering.head[j] < 0);
  }
  fillInts(level, tree.size + 1, 0);
  for (let from = 0, to = 0; from < thin; from = to) {
    const own = task[columns[from]];
    while (to < thin && task[columns[to]] === own) to++;
    sortByLevel(tree, columns.from(from), to - from, level, scratch);
    numbering.thinEnd[own] = to;
  }
  for (let k = 0; k < thin; k++) addNode(numbering, layout, columns[k], 1, tree.count[columns[k]]);
  numbering.totals[VALUES] = numbering.totals[ROWS];
  numbering.totals[UPDATES] = numbering.totals[ROWS];
  return thin;
}

/** Numbers the supernodes of the tasks, or of the top. Returns the count of nodes so far. */
export function numberSupernodes(numbering: Numbering, layout: Layout, top: bool): i32 {
  const totals = numbering.totals;
  for (let j = 0; j < layout.size; j++) {
    if (numbering.head[j] !== j || (numbering.task[j] === TOP) !== top) continue;
    const width = numbering.width[j];
    const below = numbering.tree.count[j];
    addNode(numbering, layout, j, width, width + below);
    for (let left = width, step = panelWidth(width); left > 0; left -= step) {
      totals[PANELS] += 1;
      totals[VALUES] += (min(step, left) as f64) * ((left + below) as f64);
      totals[UPDATES] += (below + (left - 1) / step) as f64;
    }
    if (!top) numbering.panelEnd[numbering.task[j]] = totals[PANELS] as i32;
  }
  return layout.nodes;
}

function addNode(numbering: Numbering, layout: Layout, head: i32, width: i32, rows: i32): void {
  const node = layout.nodes++;
  numbering.place[head] = layout.first[node];
  numbering.totals[ROWS] += rows as f64;
  layout.parent[node] = numbering.tree.parent[head];
  layout.first[node + 1] = layout.first[node] + width;
  layout.rowStart[node + 1] = layout.rowStart[node] + rows;
}

export function finishLayout(numbering: Numbering, layout: Layout): void {
  const head = numbering.head;
  const place = numbering.place;
  for (let j = 0; j < layout.size; j++) {
    // A head comes last in its supernode, so its own place is the counter for the others.
    if (head[j] > j) {
      place[j] = place[head[j]];
      place[head[j]] += 1;
    }
    layout.order[place[j]] = numbering.tree.order[j];
  }
  place[layout.size] = layout.size;
  for (let k = 0; k < layout.nodes; k++) layout.parent[k] = place[layout.parent[k]];
}
