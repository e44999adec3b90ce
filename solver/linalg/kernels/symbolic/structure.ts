// Fills in the lists of a factor from its layout, in time proportional to their length.
import { Ints, newInts } from "../arrays";
import { Factor, panelOf } from "../factor";
import { Graph } from "../graph";
import { poll } from "../host";
import { release, top } from "../memory";
import { Layout, panelWidth } from "./layout";

const ENTRIES_BETWEEN_POLLS = 1 << 18;

export class Structure {
  /** The column of each original index. */
  readonly position: Ints = newInts(this.layout.size);
  readonly nodeOf: Ints = newInts(this.layout.size);
  readonly targetOf: Ints = newInts(this.layout.size);
  /** The entries of the permuted lower triangle by rows, as pairs of a column and an entry of the matrix. */
  readonly byRowStart: Ints = newInts(this.layout.size + 2);
  readonly byRow: Ints = newInts(this.layout.dense ? 0 : 2 * this.entries);
  /** For each node, the end of its rows so far, and the last of them. */
  readonly rowEnd: Ints = newInts(this.layout.nodes);
  readonly lastRow: Ints = newInts(this.layout.nodes).fill(this.layout.nodes, -1);

  constructor(
    private readonly layout: Layout,
    private readonly entries: i32,
  ) {}
}

/** Makes a factor ready for numbers. */
export function listFactor(factor: Factor, layout: Layout, lower: Graph): Factor {
  const mark = top();
  const structure = new Structure(layout, lower.start[lower.size]);
  cutPanels(layout, factor, structure);
  if (layout.dense) listDenseEntries(lower, factor);
  else {
    sortEntries(lower, factor, structure);
    for (let row = 0; row < layout.size; row++) {
      listRow(layout, factor, structure, row);
      const entries = structure.byRowStart.from(row);
      if (entries[0] / ENTRIES_BETWEEN_POLLS !== entries[1] / ENTRIES_BETWEEN_POLLS) poll();
    }
  }
  for (let k = 0; k < factor.firstTopPanel; k++) {
    const panel = panelOf(factor, k);
    let inner = panel.height;
    while (panel.rows[inner - 1] >= factor.firstTopColumn) inner--;
    panel.innerHeight = inner;
  }
  poll();
  listUpdates(factor, structure);
  release(mark);
  return factor;
}

function cutPanels(layout: Layout, factor: Factor, structure: Structure): void {
  const thin = layout.thin;
  for (let j = 0; j < layout.size; j++) structure.position[layout.order[j]] = j;
  for (let j = 0; j < thin; j++) {
    structure.nodeOf[j] = j;
    structure.targetOf[j] = j;
    structure.rowEnd[j] = layout.rowStart[j];
  }
  let values = factor.values.from(layout.rowStart[thin]);
  for (let node = thin, k = 0; node < layout.nodes; node++) {
    const end = layout.first[node + 1];
    const step = panelWidth(end - layout.first[node]);
    let p = layout.rowStart[node];
    for (let first = layout.first[node]; first < end; first += step, k++) {
      const panel = panelOf(factor, k);
      panel.first = first;
      panel.width = min(step, end - first);
      panel.height = layout.rowStart[node + 1] - p;
      panel.rows = factor.rows.from(p);
      panel.values = values;
      values = values.from(panel.width * panel.height);
      for (let j = first; j < first + panel.width; j++) {
        structure.nodeOf[j] = node;
        structure.targetOf[j] = thin + k;
        factor.rows[p++] = j;
      }
    }
    structure.rowEnd[node] = p;
  }
}

function listDenseEntries(lower: Graph, factor: Factor): void {
  const index = lower.index;
  const entries = factor.entries;
  for (let k = 0, offset = 0; k < factor.panelCount; k++) {
    const first = panelOf(factor, k).first;
    const width = panelOf(factor, k).width;
    for (let j = first; j < first + width; j++) {
      const origin = offset + j - first - first * width;
      for (let p = lower.start[j], end = lower.start[j + 1]; p < end; p++) {
        entries[2 * p] = p;
        entries[2 * p + 1] = origin + index[p] * width;
      }
    }
    factor.entryStart[k + 1] = lower.start[first + width];
    offset += width * panelOf(factor, k).height;
  }
}

function sortEntries(lower: Graph, factor: Factor, structure: Structure): void {
  const size = lower.size;
  const start = lower.start;
  const index = lower.index;
  const position = structure.position;
  const targetOf = structure.targetOf;
  const byRow = structure.byRow;
  const next = structure.byRowStart.from(1);
  const counts = factor.entryStart.from(2);
  for (let v = 0; v < size; v++) {
    const j = position[v];
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const i = position[index[p]];
      next[max(i, j) + 1] += 1;
      counts[targetOf[min(i, j)]] += 1;
    }
  }
  next.accumulate(size);
  factor.entryStart.from(1).accumulate(factor.thin + factor.panelCount);
  for (let v = 0; v < size; v++) {
    const j = position[v];
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const i = position[index[p]];
      const q = next.take(max(i, j));
      byRow[2 * q] = min(i, j);
      byRow[2 * q + 1] = p;
    }
  }
}

/** A row belongs to every node on the way up the tree from one of its entries; those entries then know their places. */
export function listRow(layout: Layout, factor: Factor, structure: Structure, row: i32): void {
  const nodeOf = structure.nodeOf;
  const rowEnd = structure.rowEnd;
  const lastRow = structure.lastRow;
  const byRow = structure.byRow;
  const next = factor.entryStart.from(1);
  const own = nodeOf[row];
  lastRow[own] = row;
  for (let q = structure.byRowStart[row], end = structure.byRowStart[row + 1]; q < end; q++) {
    const column = byRow[2 * q];
    const node = nodeOf[column];
    for (let k = node; lastRow[k] !== row; k = nodeOf[layout.parent[k]]) {
      lastRow[k] = row;
      factor.rows[rowEnd.take(k)] = row;
    }
    const target = structure.targetOf[column];
    let place = rowEnd[node] - 1;
    if (column >= factor.thin) {
      const panel = panelOf(factor, target - factor.thin);
      const rank = node === own ? row - panel.first : place - layout.rowStart[node] - panel.first + layout.first[node];
      const offset = (changetype<usize>(panel.values) - changetype<usize>(factor.values)) >> 3;
      place = (offset as i32) + rank * panel.width + column - panel.first;
    }
    const e = next.take(target);
    factor.entries[2 * e] = byRow[2 * q + 1];
    factor.entries[2 * e + 1] = place;
  }
}

/** Each target's updates come in the order of their sources, which fixes the rounding whatever the threads do. */
function listUpdates(factor: Factor, structure: Structure): void {
  const targets = factor.thin + factor.panelCount;
  for (let source = 0; source < targets; source++) visitUpdates(factor, structure.targetOf, source, false);
  factor.updateStart.from(1).accumulate(targets);
  for (let source = 0; source < targets; source++) visitUpdates(factor, structure.targetOf, source, true);
}

export function visitUpdates(factor: Factor, targetOf: Ints, source: i32, record: bool): void {
  const next = factor.updateStart.from(1);
  const isThin = source < factor.thin;
  const panel = panelOf(factor, source - factor.thin);
  const rows = isThin ? factor.rows : panel.rows;
  const end = isThin ? factor.rowStart[source + 1] : panel.height;
  for (let last = -1, p = isThin ? factor.rowStart[source] : panel.width; p < end; p++) {
    const target = targetOf[rows[p]];
    if (target === last) continue;
    last = target;
    if (record) {
      const u = next.take(target);
      factor.updates[2 * u] = source;
      factor.updates[2 * u + 1] = p;
    } else next[target + 1] += 1;
  }
}
