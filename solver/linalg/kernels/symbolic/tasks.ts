// Splits the tree into independent tasks and the top above them (Geist and Ng, 1989). The split depends on the pattern
// alone, so the arithmetic is the same on any number of threads.
import { Floats, Ints, newFloats, newInts } from "../arrays";
import { Tree } from "./tree";

/** The task of a supernode in the top. */
export const TOP = -1;
/** A supernode goes in the top if its subtree holds more than this share of the work. */
const LARGEST_SUBTREE = 0.0625;
const MOST_TASKS = 128;

/** The solves that follow a factorisation take as long as this many flops for each entry of L. */
const SOLVE_FLOPS = 100;

export class Tasks {
  count: i32 = 1;
  /** Of the whole work. */
  readonly share: Floats = newFloats(MOST_TASKS + 1);
  readonly largestFirst: Ints = newInts(MOST_TASKS + 1);
}

function columnWork(count: i32): f64 {
  return ((count + 2) as f64) * ((count + SOLVE_FLOPS) as f64);
}

/** The flops that threads could share. Thin columns count against it, since a split makes their solves slower. */
export function sharableWork(tree: Tree, head: Ints): f64 {
  let work: f64 = 0;
  for (let j = 0; j < tree.size; j++) {
    work += head[j] >= 0 ? columnWork(tree.count[j]) : -SOLVE_FLOPS * (tree.count[j] as f64);
  }
  return work;
}

/** Gives each thin column and each head a `task`, rising along the columns. It comes zeroed, which is one task. */
export function assignTasks(tree: Tree, head: Ints, task: Ints, split: bool): Tasks {
  const tasks = new Tasks();
  const taskShare = tasks.share;
  if (!split) return tasks;
  const size = tree.size;
  const parent = tree.parent;
  const subtreeWork = newFloats(size + 1);
  for (let j = 0; j < size; j++) {
    subtreeWork[j] += columnWork(tree.count[j]);
    subtreeWork[parent[j]] += subtreeWork[j];
  }
  const total = subtreeWork[size];
  const heaviest = total * LARGEST_SUBTREE;
  for (let j = 0; j < size; j++) task[j] = head[j] >= 0 && subtreeWork[head[j]] > heaviest ? TOP : 0;
  task[size] = TOP;
  let current = 0;
  for (let j = 0; j < size; j++) {
    if (task[j] === TOP) continue;
    task[j] = current;
    if (task[parent[j]] !== TOP) continue;
    taskShare[current] += subtreeWork[j] / total;
    if (taskShare[current] * MOST_TASKS > 1) current++;
  }
  tasks.count = current + 1;
  for (let t = 0; t <= current; t++) {
    let rank = 0;
    for (let u = 0; u <= current; u++) rank += i32(u < t ? taskShare[u] >= taskShare[t] : taskShare[u] > taskShare[t]);
    tasks.largestFirst[rank] = t;
  }
  return tasks;
}
