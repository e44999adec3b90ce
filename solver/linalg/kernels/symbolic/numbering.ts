import { Ints, newInts } from "../arrays";
import { Layout, panelWidth } from "./layout";
import { sortByLevel } from "./levels";
import { Tasks, TOP } from "./tasks";
import { Tree } from "./tree";

/** Fills in a layout from a tree whose columns have their supernodes and tasks. */
export class Numbering {
  readonly head: Ints = newInts(this.tree.size + 1);
  readonly width: Ints = newInts(this.tree.size + 1);
  readonly task: Ints = newInts(this.tree.size + 1);
  /** The final number of each column of the tree. */
  private readonly place: Ints = newInts(this.tree.size + 1);

  constructor(private readonly tree: Tree) {}

  /** `scratch` holds 2 · size + 17 entries. */
  fill(layout: Layout, tasks: Tasks, scratch: Ints): void {
    const thinStart = newInts(tasks.count + 1);
    const panelStart = newInts(tasks.count + 1);
    this.numberThin(layout, thinStart.from(1), scratch);
    this.numberSupernodes(layout, panelStart.from(1), false);
    layout.firstTopColumn = layout.first[layout.nodes];
    layout.firstTopPanel = i32(layout.panels);
    this.numberSupernodes(layout, panelStart, true);
    const place = this.place;
    for (let j = 0; j < layout.size; j++) {
      // A head comes last in its supernode, so its own place is the counter for the others.
      if (this.head[j] > j) place[j] = place.take(this.head[j]);
      layout.order[place[j]] = this.tree.order[j];
    }
    place[layout.size] = layout.size;
    for (let k = 0; k < layout.nodes; k++) layout.parent[k] = place[layout.parent[k]];
    for (let t = 0; t < tasks.count; t++) {
      thinStart[t + 1] = max(thinStart[t], thinStart[t + 1]);
      panelStart[t + 1] = max(panelStart[t], panelStart[t + 1]);
    }
    for (let k = 0; k < tasks.count; k++) {
      layout.tasks.from(4 * k).assign(thinStart.from(tasks.largestFirst[k]), 2);
      layout.tasks.from(4 * k + 2).assign(panelStart.from(tasks.largestFirst[k]), 2);
    }
  }

  private numberThin(layout: Layout, thinEnd: Ints, scratch: Ints): void {
    const columns = layout.order;
    let thin = 0;
    for (let j = 0; j < layout.size; j++) if (this.head[j] < 0) columns[thin++] = j;
    for (let from = 0, to = 0; from < thin; from = to) {
      const own = this.task[columns[from]];
      while (to < thin && this.task[columns[to]] === own) to++;
      sortByLevel(this.tree, columns.from(from), to - from, this.place, scratch);
      thinEnd[own] = to;
    }
    for (let k = 0; k < thin; k++) this.addNode(layout, columns[k], 1, this.tree.count[columns[k]]);
    layout.values = layout.updates = layout.rows;
    layout.thin = thin;
  }

  /** Numbers the supernodes of the tasks, or of the top. */
  private numberSupernodes(layout: Layout, panelEnd: Ints, top: bool): void {
    for (let j = 0; j < layout.size; j++) {
      if (this.head[j] !== j || (this.task[j] === TOP) !== top) continue;
      const width = this.width[j];
      const below = this.tree.count[j];
      this.addNode(layout, j, width, width + below);
      for (let left = width, step = panelWidth(width); left > 0; left -= step) {
        layout.panels += 1;
        layout.values += f64(min(step, left)) * f64(left + below);
        layout.updates += f64(below + (left - 1) / step);
      }
      if (!top) panelEnd[this.task[j]] = i32(layout.panels);
    }
  }

  private addNode(layout: Layout, head: i32, width: i32, rows: i32): void {
    const node = layout.nodes++;
    this.place[head] = layout.first[node];
    layout.rows += f64(rows);
    layout.parent[node] = this.tree.parent[head];
    layout.first[node + 1] = layout.first[node] + width;
    layout.rowStart[node + 1] = layout.rowStart[node] + rows;
  }
}
