// What earlier columns subtract from a panel (Ng and Peyton, 1993). `lane.rowAddress` must hold the target's rows.
import { Floats } from "../arrays";
import { Factor, Lane, Panel } from "../factor";
import { packStrip, subtractTiles } from "./tile";

export function updateFromThin(factor: Factor, lane: Lane, target: Panel, source: i32, place: i32): void {
  const rows = factor.rows;
  const values = factor.values;
  const rowAddress = lane.rowAddress;
  const end = factor.rowStart[source + 1];
  const pivot = factor.pivots[source];
  for (let p = place; p < end; p++) {
    const column = rows[p] - target.first;
    if (column >= target.width) return;
    const scaled = values[p] * pivot;
    for (let q = p; q < end; q++) changetype<Floats>(rowAddress[rows[q]])[column] -= scaled * values[q];
  }
}

export function updateFromPanel(factor: Factor, lane: Lane, target: Panel, source: Panel, place: i32): void {
  const depth = source.width;
  const height = source.height - place;
  const rows = source.rows.from(place);
  const values = source.values.from(place * depth);
  const pivots = factor.pivots.from(source.first);
  const offsets = lane.offsets;
  const rowAddress = lane.rowAddress;
  const sink = changetype<i32>(lane.sink);
  let columns = 0;
  for (; columns < height && rows[columns] < target.first + target.width; columns++) {
    offsets[columns] = (rows[columns] - target.first) << 3;
  }
  v128.store(changetype<usize>(offsets.from(columns)), i32x4.splat(-1));
  for (let j = 0; j < columns; j += 4) {
    packStrip(lane.packed.from(j * depth), values.from(j * depth), depth, columns - j, pivots, depth);
  }
  for (let i = 0; i < height; i += 4) {
    const count = height - i;
    const strips = (min(columns, i + 4) + 3) >> 2;
    const c0 = rowAddress[rows[i]];
    const c1 = count > 1 ? rowAddress[rows[i + 1]] : sink;
    const c2 = count > 2 ? rowAddress[rows[i + 2]] : sink;
    const c3 = count > 3 ? rowAddress[rows[i + 3]] : sink;
    subtractTiles(values.from(i * depth), depth, count, depth, lane.packed, offsets, strips, c0, c1, c2, c3);
  }
}
