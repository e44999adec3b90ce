import { Ints } from "../arrays";

/** A wider supernode is cut into panels, so that one panel's packed rows stay in the first-level cache. */
export const PANEL_WIDTH = 64;

/**
 * The plan of a factor, in its final numbering: thin columns, the tasks' supernodes, then the top's. A node is a thin
 * column or a supernode. The arrays follow the record, so that the whole can be kept as one block.
 */
@unmanaged
export class Layout {
  // Doubles, since a factor that is too large still has to be measured.
  nonzeros!: f64;
  flops!: f64;
  /** The most that an `Ldl` allocates on one thread, and what each further thread adds. */
  bytes!: f64;
  scratchBytes!: f64;
  usefulThreads!: f64;
  // The lengths of the factor's lists.
  panels!: f64;
  rows!: f64;
  values!: f64;
  updates!: f64;
  size!: i32;
  thin!: i32;
  nodes!: i32;
  /** One supernode in the original order. */
  dense!: bool;
  /** Four entries a task, the largest first: where its thin columns start and end, then its panels. */
  taskCount!: i32;
  tasks!: Ints;
  firstTopPanel!: i32;
  firstTopColumn!: i32;
  /** The original index of each column. */
  order!: Ints;
  /** For each node: its first column, and a column of its parent, or `size`. */
  first!: Ints;
  parent!: Ints;
  /** A thin column lists the rows below its diagonal; a supernode lists its own columns too. */
  rowStart!: Ints;
}

/** Points a block's record at its arrays, wherever the block now lies. */
export function openLayout(block: Ints): Layout {
  const layout = changetype<Layout>(block);
  layout.tasks = block.from(i32(offsetof<Layout>()) / 4);
  layout.first = layout.tasks.from(4 * layout.taskCount);
  layout.parent = layout.first.from(layout.size + 1);
  layout.rowStart = layout.parent.from(layout.size + 1);
  layout.order = layout.rowStart.from(layout.size + 1);
  return layout;
}

export function panelWidth(supernodeWidth: i32): i32 {
  const panels = (supernodeWidth + PANEL_WIDTH - 1) / PANEL_WIDTH;
  return ((supernodeWidth + panels - 1) / panels + 3) & ~3;
}
