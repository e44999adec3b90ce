import { Floats, Ints } from "../arrays";
import { Factor, panelOf } from "../factor";
import { advancePanel, awaitItems, finishItem, takeItem } from "../numeric/progress";
import { backwardPanel, fetchUpdates, forwardPanel } from "./panels";
import { backwardThin, forwardThin, readColumns } from "./thin";

export function solveJob(factor: Factor, x: Floats, b: Floats): void {
  solveItems<f64>(factor, x, b, b);
}

export function solvePairJob(factor: Factor, x: Floats, b1: Floats, b2: Floats): void {
  solveItems<v128>(factor, x, b1, b2);
}

/** One thread's part in a solve: up through the tasks and the top, then down through the top and the tasks. */
function solveItems<T>(factor: Factor, x: Floats, b1: Floats, b2: Floats): void {
  const tasks = factor.taskCount;
  const top = factor.panelCount - factor.firstTopPanel;
  for (let item = takeItem(factor); item < 2 * (tasks + top); item = takeItem(factor)) {
    if (item < tasks) forwardTask<T>(factor, factor.tasks.from(4 * item), x, b1, b2);
    else if (item < tasks + top) {
      const k = factor.firstTopPanel + item - tasks;
      const panel = panelOf(factor, k);
      readColumns<T>(factor, panel.first, panel.first + panel.width, x, b1, b2);
      awaitItems(factor, tasks);
      fetchUpdates<T>(factor, k, x);
      forwardPanel<T>(panel, x);
      advancePanel(factor, k);
    } else if (item < tasks + 2 * top) {
      const k = factor.panelCount - 1 - (item - tasks - top);
      awaitItems(factor, tasks + top);
      backwardPanel<T>(factor, k, x, b1, b2);
      advancePanel(factor, k);
    } else {
      awaitItems(factor, tasks + 2 * top);
      backwardTask<T>(factor, factor.tasks.from(4 * (item - tasks - 2 * top)), x, b1, b2);
    }
    finishItem(factor);
  }
  awaitItems(factor, 2 * (tasks + top));
}

function forwardTask<T>(factor: Factor, task: Ints, x: Floats, b1: Floats, b2: Floats): void {
  readColumns<T>(factor, task[0], task[1], x, b1, b2);
  if (task[2] < task[3]) {
    const last = panelOf(factor, task[3] - 1);
    readColumns<T>(factor, panelOf(factor, task[2]).first, last.first + last.width, x, b1, b2);
  }
  forwardThin<T>(factor, task[0], task[1], x);
  for (let k = task[2]; k < task[3]; k++) forwardPanel<T>(panelOf(factor, k), x);
}

function backwardTask<T>(factor: Factor, task: Ints, x: Floats, b1: Floats, b2: Floats): void {
  for (let k = task[3] - 1; k >= task[2]; k--) backwardPanel<T>(factor, k, x, b1, b2);
  backwardThin<T>(factor, task[0], task[1], x, b1, b2);
}
