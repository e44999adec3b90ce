import { Floats, Ints } from "../arrays";
import { Factor, panelOf, Scratch } from "../factor";
import { eliminatePanel, openPanel } from "./panel";
import { advancePanel, awaitItems, awaitPanel, finishItem, spend, takeItem } from "./progress";
import { factorThin, loadEntries } from "./thin";
import { updateFromPanel, updateFromThin } from "./update";

const THIN_RUN = 256;

/**
 * One thread's part in a factorisation: the tasks, then the panels of the top. A panel takes its earlier updates while
 * other threads finish the panels just before it, which is how a large front is shared.
 */
export function factorJob(factor: Factor, scratch: Scratch, offDiagonal: Floats, diagonal: Floats): void {
  const tasks = factor.layout.taskCount;
  const items = tasks + factor.panelCount - factor.firstTopPanel;
  for (let item = takeItem(factor); item < items; item = takeItem(factor)) {
    if (item < tasks) factorTask(factor, scratch, offDiagonal, diagonal, factor.layout.tasks.from(4 * item));
    else {
      const k = factor.firstTopPanel + item - tasks;
      awaitItems(factor, tasks);
      factorPanel(factor, scratch, offDiagonal, diagonal, k);
      advancePanel(factor, k);
    }
    finishItem(factor);
  }
  // Waiting here, not in the host, keeps the polls going while other threads finish.
  awaitItems(factor, items);
}

function factorTask(factor: Factor, scratch: Scratch, offDiagonal: Floats, diagonal: Floats, task: Ints): void {
  for (let j = task[0]; j < task[1]; j += THIN_RUN) {
    const updates = factorThin(factor, scratch, offDiagonal, diagonal, j, min(j + THIN_RUN, task[1]));
    spend(factor, scratch, 32 * ((updates + THIN_RUN) as f64));
  }
  for (let k = task[2]; k < task[3]; k++) factorPanel(factor, scratch, offDiagonal, diagonal, k);
}

export function factorPanel(factor: Factor, scratch: Scratch, offDiagonal: Floats, diagonal: Floats, k: i32): void {
  const thin = factor.thin;
  const panel = panelOf(factor, k);
  const area = (panel.width * panel.height) as f64;
  openPanel(factor, scratch, panel, diagonal);
  loadEntries(factor, offDiagonal, thin + k, thin + k + 1);
  let u = factor.updateStart[thin + k];
  const end = factor.updateStart[thin + k + 1];
  while (u < end && factor.updates[2 * u] < thin) {
    const from = u;
    u = updateFromThin(factor, scratch, panel, u, min(u + THIN_RUN, end));
    spend(factor, scratch, area * ((u - from) as f64));
  }
  for (; u < end; u++) {
    const source = factor.updates[2 * u] - thin;
    if (source >= factor.firstTopPanel) awaitPanel(factor, source, 1);
    updateFromPanel(factor, scratch, panel, panelOf(factor, source), factor.updates[2 * u + 1]);
    spend(factor, scratch, area * (panelOf(factor, source).width as f64));
  }
  eliminatePanel(factor, scratch, panel);
  spend(factor, scratch, area * (panel.width as f64));
}
