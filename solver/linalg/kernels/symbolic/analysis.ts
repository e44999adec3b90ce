import { Ints, newInts } from "../arrays";
import { predictBytes } from "../factor";
import { Graph, symmetrise } from "../graph";
import { poll } from "../host";
import { release, top } from "../memory";
import { chooseOrdering, isDense } from "../ordering/choice";
import { Layout, openLayout } from "./layout";
import { Numbering } from "./numbering";
import { findSupernodes } from "./supernodes";
import { assignTasks, sharableWork } from "./tasks";
import { denseTree } from "./tree";

/** A thread takes tens of milliseconds to start, so each must have about this much to do in all. */
const FLOPS_PER_THREAD = 8e8;

/** Orders a triangle, groups its columns into supernodes and tasks, and leaves only the block of their `Layout`. */
export function layOutFactor(lower: Graph, factorisations: f64): Ints {
  const mark = top();
  const size = lower.size;
  const dense = isDense(lower, factorisations);
  const graph = dense ? lower : symmetrise(lower);
  const tree = dense ? denseTree(size) : chooseOrdering(graph, factorisations);
  poll();
  const numbering = new Numbering(tree);
  const scratch = newInts(3 * size + 20);
  if (dense) {
    numbering.head.fill(size, size - 1);
    numbering.width[size - 1] = size;
  } else findSupernodes(graph, tree, numbering.head, numbering.width, scratch);

  // Splitting slows the solves a little, so work that will never be shared stays one task.
  const threads = (factorisations * sharableWork(tree, numbering.head)) / FLOPS_PER_THREAD;
  const tasks = assignTasks(tree, numbering.head, numbering.task, threads >= 2);
  const block = newInts(i32(offsetof<Layout>()) / 4 + 4 * (tasks.count + size) + 3);
  const layout = changetype<Layout>(block);
  layout.nonzeros = tree.nonzeros;
  layout.flops = tree.flops;
  layout.size = size;
  layout.dense = dense;
  layout.taskCount = tasks.count;
  layout.usefulThreads = max(1, floor(min(threads, 1.5 / tasks.share[tasks.largestFirst[0]])));
  numbering.fill(openLayout(block), tasks, scratch);
  predictBytes(layout, f64(lower.start[size]));
  release(mark);
  return block.keep(block.length);
}
