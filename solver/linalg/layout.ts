import { kernelModule, type LayoutFields, placeLayout, placeNumbering } from "./kernels.generated.js";
import type { Ordering } from "./ordering.js";
import type { Workspace } from "./workspace.js";

/** A smaller factorisation stays one task: threads would spend longer meeting than working. */
const SHARED_FLOPS = 3e7;
const MOST_TASKS = 128;

/** The shape of a factor, held outside the workspace. */
export interface Shape {
  readonly layout: LayoutFields;
  readonly lengths: Readonly<Record<"panels" | "rows" | "values" | "updates", number>>;
  /** As in the kernels' `Factor`. */
  readonly tasks: readonly number[];
  readonly firstTopPanel: number;
  readonly firstTopColumn: number;
  /** The share of the work that lies in the largest task, which threads cannot divide. */
  readonly serialShare: number;
}

/** Groups the columns into supernodes and tasks, and numbers them. */
export function layOut(workspace: Workspace, { graph, tree, flops }: Ordering): Shape {
  const kernels = workspace.kernels(kernelModule);
  const { size } = tree;
  const ints = (): Int32Array => workspace.ints(size + 1);
  const numbering = placeNumbering(workspace, {
    tree,
    head: ints(),
    width: ints(),
    task: ints(),
    place: ints(),
    thinEnd: workspace.ints(MOST_TASKS + 1),
    panelEnd: workspace.ints(MOST_TASKS + 1),
    totals: workspace.floats(4),
  });
  const { head, width, task, totals } = numbering;
  const scratch = workspace.ints(3 * size + 20);
  kernels.findSupernodes(graph, tree, head, width, scratch);
  const taskShare = workspace.floats(MOST_TASKS + 1);
  const taskCount =
    flops < SHARED_FLOPS
      ? 1
      : workspace.scoped(() =>
          kernels.assignTasks(tree, head, MOST_TASKS, task, workspace.floats(size + 1), taskShare),
        );

  const arrays = { order: ints(), first: ints(), parent: ints(), rowStart: ints() };
  const placed = placeLayout(workspace, { size, thin: 0, nodes: 0, ...arrays });
  const thin = kernels.numberThin(numbering, placed, scratch);
  const firstTopColumn = arrays.first[kernels.numberSupernodes(numbering, placed, 0)];
  const firstTopPanel = totals[0];
  const nodes = kernels.numberSupernodes(numbering, placed, 1);
  kernels.finishLayout(numbering, placed);
  return {
    layout: {
      size,
      thin,
      nodes,
      order: arrays.order.slice(0, size),
      first: arrays.first.slice(0, nodes + 1),
      parent: arrays.parent.slice(0, nodes),
      rowStart: arrays.rowStart.slice(0, nodes + 1),
    },
    lengths: { panels: totals[0], rows: totals[1], values: totals[2], updates: totals[3] },
    tasks: listTasks(taskShare.subarray(0, taskCount), numbering.thinEnd, numbering.panelEnd),
    firstTopPanel,
    firstTopColumn,
    serialShare: flops < SHARED_FLOPS ? 1 : Math.max(...taskShare),
  };
}

function listTasks(work: Float64Array, thinEnd: Int32Array, panelEnd: Int32Array): number[] {
  const tasks: { work: number; ranges: number[] }[] = [];
  for (let t = 0, thin = 0, panel = 0; t < work.length; t++) {
    const ranges = [thin, Math.max(thin, thinEnd[t]), panel, Math.max(panel, panelEnd[t])];
    tasks.push({ work: work[t], ranges });
    thin = ranges[1];
    panel = ranges[3];
  }
  return tasks.sort((one, other) => other.work - one.work).flatMap(({ ranges }) => ranges);
}
