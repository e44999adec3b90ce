import { kernelModule, type LayoutFields, placeLayout, placeNumbering } from "./kernels.generated.js";
import type { Ordering } from "./ordering.js";
import type { Workspace } from "./workspace.js";

/** A thread takes tens of milliseconds to start, so each must have about this much to do in all. */
const FLOPS_PER_THREAD = 8e8;
const MOST_TASKS = 128;

/** The shape of a factor, held outside the workspace. */
export interface Shape {
  readonly layout: LayoutFields;
  readonly lengths: Readonly<Record<"panels" | "rows" | "values" | "updates", number>>;
  /** As in the kernels' `Factor`. */
  readonly tasks: readonly number[];
  readonly firstTopPanel: number;
  readonly firstTopColumn: number;
  /** More would have too little to do. */
  readonly usefulThreads: number;
}

/** Groups the columns into supernodes and tasks, and numbers them. */
export function layOut(workspace: Workspace, { graph, tree }: Ordering, factorisations: number): Shape {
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
  const threads = (factorisations * kernels.sharableWork(tree, head)) / FLOPS_PER_THREAD;
  // Splitting slows the solves a little, so work that will never be shared stays one task.
  const taskCount =
    threads < 2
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
    usefulThreads: Math.max(1, Math.floor(Math.min(threads, 1.5 / Math.max(...taskShare)))),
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
