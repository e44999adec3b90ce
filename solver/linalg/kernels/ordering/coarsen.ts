import { Ints } from "../arrays";
import { Dissection, Level } from "./level";

/** Vertices are visited at random within runs of this many, which keeps the graph's own locality. */
const SHUFFLED_RUN = 256;

/** Pairs vertices along their heaviest edges. Fills `mate` and `level.coarse`, and returns the count of pairs. */
export function matchHeavyEdges(dissection: Dissection, level: Level, mate: Ints, heaviest: i32): i32 {
  const size = level.size;
  const start = level.start;
  const index = level.index;
  const weight = level.weight;
  const edgeWeight = level.edgeWeight;
  const visits = dissection.heap;
  for (let v = 0; v < size; v++) {
    const other = v - dissection.randomBelow((v % SHUFFLED_RUN) + 1);
    visits[v] = visits[other];
    visits[other] = v;
    mate[v] = -1;
  }
  let unmatched = size;
  for (let k = 0; k < size; k++) {
    const v = visits[k];
    if (mate[v] >= 0) continue;
    const room = heaviest - weight[v];
    let best = -1;
    let bestWeight = 0;
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const u = index[p];
      const offered = edgeWeight[p] & (mate[u] >> 31) & ((weight[u] - room) >> 31);
      best = select(u, best, offered > bestWeight);
      bestWeight = max(offered, bestWeight);
    }
    if (best < 0) continue;
    mate[v] = best;
    mate[best] = v;
    unmatched -= 2;
  }
  if (4 * unmatched > size) matchSiblings(level, mate, visits, heaviest);
  let pairs = 0;
  for (let v = 0; v < size; v++) {
    if (mate[v] < 0) mate[v] = v;
    level.coarse[v] = mate[v] < v ? level.coarse[mate[v]] : pairs++;
  }
  return pairs;
}

/** Stars and lone vertices leave most of a graph unmatched, so pair those that share a first neighbour or have none. */
function matchSiblings(level: Level, mate: Ints, waiting: Ints, heaviest: i32): void {
  waiting.fill(level.size + 1, -1);
  for (let v = 0; v < level.size; v++) {
    if (mate[v] >= 0 || 2 * level.weight[v] > heaviest) continue;
    const neighbour = level.start[v] < level.start[v + 1] ? level.index[level.start[v]] : level.size;
    const other = waiting[neighbour];
    waiting[neighbour] = other < 0 ? v : -1;
    if (other < 0) continue;
    mate[v] = other;
    mate[other] = v;
  }
}

export function contract(dissection: Dissection, fine: Level, mate: Ints, pairs: i32): Level {
  const start = fine.start;
  const index = fine.index;
  const edgeWeight = fine.edgeWeight;
  const coarse = fine.coarse;
  const level = new Level(pairs, start[fine.size]);
  const joinedIndex = level.index;
  const joinedWeight = level.edgeWeight;
  const slot = dissection.heap;
  slot.fill(pairs, -1);
  let edges = 0;
  for (let v = 0; v < fine.size; v++) {
    const other = mate[v];
    if (other < v) continue;
    const own = coarse[v];
    const first = edges;
    for (let member = v; ; member = other) {
      for (let p = start[member], end = start[member + 1]; p < end; p++) {
        const u = coarse[index[p]];
        if (u === own) continue;
        const known = slot[u] >= first;
        const place = select(slot[u], edges, known);
        joinedWeight[edges] = 0;
        joinedIndex[edges] = u;
        joinedWeight[place] += edgeWeight[p];
        slot[u] = place;
        edges += i32(!known);
      }
      if (member === other) break;
    }
    level.weight[own] = fine.weight[v] + (other === v ? 0 : fine.weight[other]);
    level.start[own + 1] = edges;
  }
  return level;
}
