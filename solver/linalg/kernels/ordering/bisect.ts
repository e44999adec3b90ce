// Nested dissection (George, 1973), by multilevel vertex separators (Karypis and Kumar, 1998): coarsen, cut the smallest
// graph, refine on the way back.
import { Ints, newInts } from "../arrays";
import { Graph } from "../graph";
import { poll } from "../host";
import { release, top } from "../memory";
import { contract, matchHeavyEdges } from "./coarsen";
import { splitComponents } from "./components";
import { Dissection, Level, SEPARATOR } from "./level";
import { currentCost, refine } from "./refine";

/** Nearly all the flops lie in the first few separators, and minimum degree does as well on the parts below them. */
const PARTS = 32;
const LEAST_PART = 200;
/** Bounds the time on a graph that only ever sheds slivers. */
const DEEPEST = 16;
const COARSEST = 100;
/** Fresh cuts of the coarsest graph. */
const SEEDS = 4;
/** Fresh coarsenings, from a graph this many times smaller than the part. */
const TRIES = 3;
const BRANCH_RATIO = 30;

/**
 * Leaves the parts at stage 0, and gives each separator a later stage than all that it separates. Vertices of negative
 * stage take no part. Returns the count of stages.
 */
export function dissect(graph: Graph, stage: Ints): i32 {
  const mark = top();
  const dissection = new Dissection(graph);
  let count = 0;
  for (let v = 0; v < graph.size; v++) if (stage[v] === 0) dissection.vertices[count++] = v;
  const height = cut(dissection, stage, 0, count, max(LEAST_PART, count / PARTS), 0);
  release(mark);
  return 1 + height;
}

function cut(dissection: Dissection, stage: Ints, from: i32, to: i32, largestPart: i32, depth: i32): i32 {
  if (to - from <= largestPart || depth === DEEPEST) return 0;
  poll();
  bisect(dissection, from, to);
  const middle = from + dissection.weights[0];
  const separator = middle + dissection.weights[1];
  if (middle === from || separator === middle) return 0;
  const left = cut(dissection, stage, from, middle, largestPart, depth + 1);
  const height = 1 + max(left, cut(dissection, stage, middle, separator, largestPart, depth + 1));
  for (let k = separator; k < to; k++) stage[dissection.vertices[k]] = height;
  return height;
}

/** Rearranges a run of `dissection.vertices` into its two sides and the separator, whose sizes go in `weights`. */
export function bisect(dissection: Dissection, from: i32, to: i32): void {
  const size = to - from;
  const part = dissection.vertices.from(from);
  const mark = top();
  const level = extract(dissection, part, size);
  if (splitComponents(dissection, level)) refine(dissection, level);
  else separate(dissection, level, size, max(COARSEST, size / BRANCH_RATIO), TRIES);
  const sorted = dissection.heap;
  let next = 0;
  for (let side = 0; side <= SEPARATOR; side++) {
    for (let v = 0; v < size; v++) {
      sorted[next] = part[v];
      next += i32(level.side[v] === side);
    }
  }
  part.assign(sorted, size);
  release(mark);
}

function extract(dissection: Dissection, part: Ints, size: i32): Level {
  const start = dissection.graph.start;
  const index = dissection.graph.index;
  const local = dissection.local;
  let edges = 0;
  for (let v = 0; v < size; v++) {
    local[part[v]] = v + 1;
    edges += start[part[v] + 1] - start[part[v]];
  }
  const level = new Level(size, edges);
  const kept = level.index;
  edges = 0;
  for (let v = 0; v < size; v++) {
    for (let p = start[part[v]], end = start[part[v] + 1]; p < end; p++) {
      const u = local[index[p]];
      kept[edges] = u - 1;
      edges += i32(u > 0);
    }
    level.start[v + 1] = edges;
  }
  level.weight.fill(size, 1);
  level.edgeWeight.fill(edges, 1);
  for (let v = 0; v < size; v++) local[part[v]] = 0;
  return level;
}

/** Once the graph is down to `branchAt` vertices, the rest is done `tries` times and the best cut kept. */
function separate(dissection: Dissection, level: Level, total: i32, branchAt: i32, tries: i32): void {
  const size = level.size;
  const mark = top();
  if (tries > 1 && size <= branchAt) {
    const bestSide = newInts(size);
    let best = Infinity;
    for (let attempt = 0; attempt < tries; attempt++) {
      separate(dissection, level, total, 0, 1);
      if (currentCost(dissection) >= best) continue;
      best = currentCost(dissection);
      bestSide.assign(level.side, size);
    }
    level.side.assign(bestSide, size);
  } else {
    if (size > 4096) poll();
    const mate = dissection.gain;
    const pairs = size > COARSEST ? matchHeavyEdges(dissection, level, mate, 2 + (2 * total) / COARSEST) : size;
    if (pairs < size - size / 16 && dissection.hasRoom(pairs, level.start[size])) {
      const coarser = contract(dissection, level, mate, pairs);
      separate(dissection, coarser, total, branchAt, tries);
      for (let v = 0; v < size; v++) level.side[v] = coarser.side[level.coarse[v]];
    } else cutCoarsest(dissection, level, total);
  }
  release(mark);
  refine(dissection, level);
}

function cutCoarsest(dissection: Dissection, level: Level, total: i32): void {
  const bestSide = level.coarse;
  let best = Infinity;
  for (let attempt = 0; attempt < SEEDS; attempt++) {
    growSide(dissection, level, total / 2);
    refine(dissection, level);
    if (currentCost(dissection) >= best) continue;
    best = currentCost(dissection);
    bestSide.assign(level.side, level.size);
  }
  level.side.assign(bestSide, level.size);
}

/** Grows side 0 breadth first from a random vertex. Its frontier is the separator. */
function growSide(dissection: Dissection, level: Level, goal: i32): void {
  const side = level.side;
  const queue = dissection.heap;
  side.fill(level.size, 1);
  let seed = dissection.randomBelow(level.size);
  // Twice the weight of the side, and once that of the frontier.
  for (let head = 0, tail = 0, reach = 0; reach < 2 * goal && head < level.size; head++) {
    if (head === tail) {
      while (side[seed] !== 1) seed = (seed + 1) % level.size;
      queue[tail++] = seed;
      reach += level.weight[seed];
    }
    const v = queue[head];
    side[v] = 0;
    reach += level.weight[v];
    for (let p = level.start[v], end = level.start[v + 1]; p < end; p++) {
      const u = level.index[p];
      if (side[u] !== 1) continue;
      side[u] = SEPARATOR;
      reach += level.weight[u];
      queue[tail++] = u;
    }
  }
}
