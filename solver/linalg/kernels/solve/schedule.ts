import { Floats, Ints } from "../arrays";
import { Factor, panelOf } from "../factor";
import { advancePanel, awaitItems, finishItem, takeItem } from "../numeric/progress";
import { backwardPanel, fetchUpdates, forwardPanel } from "./panels";
import { backwardThin, forwardThin, readColumns } from "./thin";

/** One thread's part in a solve: up through the tasks and the top, then down through the top and the tasks. */
export function solveJob(factor: Factor, x: Floats, b: Floats): void {
  const tasks = factor.layout.taskCount;
  const top = factor.panelCount - factor.firstTopPanel;
  for (let item = takeItem(factor); item < 2 * (tasks + top); item = takeItem(factor)) {
    if (item < tasks) forwardTask(factor, factor.layout.tasks.from(4 * item), x, b);
    else if (item < tasks + top) {
      const k = factor.firstTopPanel + item - tasks;
      const panel = panelOf(factor, k);
      readColumns(factor, panel.first, panel.first + panel.width, x, b);
      awaitItems(factor, tasks);
      fetchUpdates(factor, k, x);
      forwardPanel(panel, x);
      advancePanel(factor, k);
    } else if (item < tasks + 2 * top) {
      const k = factor.panelCount - 1 - (item - tasks - top);
      awaitItems(factor, tasks + top);
      backwardPanel(factor, k, x, b);
      advancePanel(factor, k);
    } else {
      awaitItems(factor, tasks + 2 * top);
      backwardTask(factor, factor.layout.tasks.from(4 * (item - tasks - 2 * top)), x, b);
    }
    finishItem(factor);
  }
  awaitItems(factor, 2 * (tasks + top));
}

function forwardTask(factor: Factor, task: Ints, x: Floats, b: Floats): void {
  readColumns(factor, task[0], task[1], x, b);
  if (task[2] < task[3]) {
    const last = panelOf(factor, task[3] - 1);
    readColumns(factor, panelOf(factor, task[2]).first, last.first + last.width, x, b);
  }
  forwardThin(factor, task[0], task[1], x);
  for (let k = task[2]; k < task[3]; k++) forwardPanel(panelOf(factor, k), x);
}

function backwardTask(factor: Factor, task: Ints, x: Floats, b: Floats): void {
  for (let k = task[3] - 1; k >= task[2]; k--) backwardPanel(factor, k, x, b);
  backwardThin(factor, task[0], task[1], x, b);
}
