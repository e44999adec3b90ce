import type { Analysis } from "./analysis.js";
import {
  type Factor,
  type Kernels,
  kernelModule,
  type Lane,
  placeFactor,
  placeGraph,
  placeLane,
  placeLayout,
  placeStructure,
} from "./kernels.generated.js";
import type { Workspace } from "./workspace.js";

export interface LdlOptions {
  /** The first this many indices must have positive pivots, and the rest negative ones. */
  readonly positives: number;
  readonly threads: number;
}

/** The sparse LDLᵀ of a quasi-definite matrix. All arrays are in the workspace, in the original order. */
export class Ldl {
  private readonly kernels: Kernels;
  private readonly placed: Factor;
  private readonly lane: Lane;
  private readonly x: Float64Array;

  constructor(workspace: Workspace, analysis: Analysis, { positives }: LdlOptions) {
    workspace.require(analysis.bytes);
    const { size, pattern, layout, lengths } = analysis;
    const kernels = workspace.kernels(kernelModule);
    const targets = layout.thin + lengths.panels;
    const factor = placeFactor(workspace, {
      size,
      thin: layout.thin,
      positives,
      order: workspace.copyInts(layout.order),
      rowStart: workspace.copyInts(layout.rowStart),
      rows: workspace.ints(lengths.rows),
      values: workspace.floats(lengths.values),
      pivots: workspace.floats(size),
      inverses: workspace.floats(size),
      panelCount: lengths.panels,
      panels: workspace.ints(5 * lengths.panels),
      updateStart: workspace.ints(targets + 2),
      updates: workspace.ints(2 * lengths.updates),
      entryStart: workspace.ints(targets + 2),
      entries: workspace.ints(2 * pattern.start[size]),
    });
    workspace.scoped(() => {
      const placed = placeLayout(workspace, {
        ...layout,
        order: factor.order,
        rowStart: factor.rowStart,
        first: workspace.copyInts(layout.first),
        parent: workspace.copyInts(layout.parent),
      });
      const structure = placeStructure(workspace, {
        position: workspace.ints(size),
        nodeOf: workspace.ints(size),
        targetOf: workspace.ints(size),
        byRowStart: workspace.ints(size + 2),
        byRow: workspace.ints(2 * pattern.start[size]),
        rowEnd: workspace.ints(layout.nodes),
        lastRow: workspace.ints(layout.nodes),
      });
      kernels.cutPanels(placed, factor, structure);
      kernels.sortEntries(placeGraph(workspace, pattern), factor, structure);
      kernels.listRows(placed, factor, structure);
      kernels.listUpdates(factor, structure);
    });
    this.kernels = kernels;
    this.placed = factor;
    this.x = workspace.floats(size);
    this.lane = placeLane(workspace, {
      wrong: workspace.ints(2),
      column: workspace.floats(size),
      rowAddress: workspace.ints(size),
      packed: workspace.floats(64 * 64),
      offsets: workspace.ints(68),
      sink: workspace.floats(64),
    });
  }

  /** Returns the count of pivots that had the wrong sign, and were replaced. */
  factor(offDiagonal: Float64Array, diagonal: Float64Array): number {
    this.lane.wrong[0] = 0;
    this.lane.wrong[1] = this.placed.size;
    this.kernels.factorAll(this.placed, this.lane, offDiagonal, diagonal);
    return this.lane.wrong[0];
  }

  solve(b: Float64Array): void {
    this.kernels.solve(this.placed, b, this.x);
  }

  solvePair(b1: Float64Array, b2: Float64Array): void {
    this.solve(b1);
    this.solve(b2);
  }

  /** For the first wrong pivot of the last factorisation, the vector v with vᵀMv equal to that pivot. */
  firstWrongDirection(out: Float64Array): void {
    this.kernels.pivotDirection(this.placed, this.lane.wrong[1], out, this.x);
  }

  close(): void {}
}
