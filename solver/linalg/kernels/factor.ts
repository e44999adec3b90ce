// Everything that a factorisation allocates, beside the prediction of its size.
import { Floats, Ints, newFloats, newInts } from "./arrays";
import { Graph } from "./graph";
import { Layout, PANEL_WIDTH } from "./symbolic/layout";

/** Covers the records, and the header and padding of each array. */
const SLACK: f64 = 2048;

/** Up to PANEL_WIDTH columns of a supernode, stored by rows. The first `width` rows are its diagonal block. */
@unmanaged
export class Panel {
  first!: i32;
  width!: i32;
  height!: i32;
  /** The rows before `Factor.firstTopColumn`. */
  innerHeight!: i32;
  rows!: Ints;
  values!: Floats;
}

/** L and D, and the lists that say how to compute them. The targets are the thin columns, then the panels. */
export class Factor {
  readonly size: i32 = this.layout.size;
  readonly thin: i32 = this.layout.thin;
  readonly panelCount: i32 = i32(this.layout.panels);
  readonly order: Ints = this.layout.order;
  /** Thin column j has rows[p] and values[p] for p from rowStart[j] to rowStart[j + 1] - 1. */
  readonly rowStart: Ints = this.layout.rowStart;
  readonly rows: Ints = newInts(i32(this.layout.rows));
  readonly values: Floats = newFloats(i32(this.layout.values));
  readonly pivots: Floats = newFloats(this.size);
  readonly inverses: Floats = newFloats(this.size);
  /** Six entries a panel. */
  readonly panels: Ints = newInts(6 * this.panelCount);
  /** For each target, pairs of an earlier target that updates it and the place of the first row to do so. */
  readonly updateStart: Ints = newInts(this.thin + this.panelCount + 2);
  readonly updates: Ints = newInts(2 * i32(this.layout.updates));
  /** For each target, pairs of an entry of the matrix and its place in `values`. */
  readonly entryStart: Ints = newInts(this.thin + this.panelCount + 2);
  readonly entries: Ints = newInts(2 * this.lower.start[this.size]);
  readonly firstTopPanel: i32 = this.layout.firstTopPanel;
  readonly firstTopColumn: i32 = this.layout.firstTopColumn;
  /** What the threads tell each other during a job; see progress.ts. */
  readonly progress: Ints = newInts(4 + this.panelCount - this.firstTopPanel);

  constructor(
    readonly layout: Layout,
    readonly lower: Graph,
    /** In the original order. */
    readonly signs: Ints,
    readonly floorsPivots: bool,
  ) {}
}

/** One thread's scratch, and what it has found. */
export class Scratch {
  wrongPivots: i32 = 0;
  firstWrong: i32 = 0;
  /** One thin column, spread out. Zero between columns. */
  readonly column: Floats = newFloats(this.factor.size);
  /** For each row of the panel in hand, its address. */
  readonly rowAddress: Ints = newInts(this.factor.size);
  /** For each of its columns, the sum of the magnitudes of the updates to the pivot. */
  readonly mass: Floats = newFloats(PANEL_WIDTH);
  readonly packed: Floats = newFloats(packedLength(this.factor.layout));
  readonly offsets: Ints = newInts(PANEL_WIDTH + 4);
  /** Takes the rows of a tile that fall outside the panel. */
  readonly sink: Floats = newFloats(PANEL_WIDTH);
  /** Multiplications since the last poll. */
  work: i32 = 0;

  constructor(private readonly factor: Factor) {}
}

export function panelOf(factor: Factor, k: i32): Panel {
  return changetype<Panel>(factor.panels.from(6 * k));
}

export function predictBytes(layout: Layout, entries: f64): void {
  const size = f64(layout.size);
  const floats = layout.values + 2 * size;
  const lists = layout.rows + 9 * layout.panels + 2 * (f64(layout.thin) + layout.updates + entries);
  const whileListing = 4 * (4 * size + 2 * f64(layout.nodes) + (layout.dense ? 0 : 2 * entries));
  layout.scratchBytes = 12 * size + f64(8 * packedLength(layout) + 20 * PANEL_WIDTH + 512);
  layout.bytes = 8 * floats + 4 * lists + max(whileListing, 8 * size + layout.scratchBytes) + SLACK;
}

function packedLength(layout: Layout): i32 {
  const width = min(PANEL_WIDTH, layout.size - layout.thin + 3);
  return width * width;
}
