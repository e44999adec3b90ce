// The dense LDLᵀ of one panel, by tiles of four rows and four columns. Entries above the diagonal are never read.
import { Floats } from "../arrays";
import { Factor, Panel, Scratch } from "../factor";
import { acceptPivot } from "./pivot";
import { packStrip, subtractTiles } from "./tile";

/** Zeroes the panel but for its diagonal, and notes where its rows are. */
export function openPanel(factor: Factor, scratch: Scratch, panel: Panel, diagonal: Floats): void {
  const width = panel.width;
  const values = panel.values;
  const rows = panel.rows;
  const rowAddress = scratch.rowAddress;
  values.clear(width * panel.height);
  for (let j = 0; j < width; j++) {
    values[j * width + j] = diagonal[factor.order[panel.first + j]];
    scratch.mass[j] = 0;
  }
  for (let i = 0, height = panel.height; i < height; i++) rowAddress[rows[i]] = changetype<i32>(values.from(i * width));
}

export function eliminatePanel(factor: Factor, scratch: Scratch, panel: Panel): void {
  const width = panel.width;
  for (let j = 0; j < width + 3; j++) scratch.offsets[j] = j < width ? j << 3 : -1;
  for (let i = 0; i < width; i += 4) {
    const count = min(4, width - i);
    for (let j = 0; j < i; j += 4) {
      subtractEarlier(scratch, panel, i, count, j);
      divideTile(factor, panel, i, count, j);
    }
    packStrip(scratch, i, panel.values.from(i * width), width, count, factor.pivots.from(panel.first), i);
    subtractEarlier(scratch, panel, i, count, i);
    factorTile(factor, scratch, panel, i, count);
  }
  // Rows go in blocks that stay in the cache while every strip passes over them.
  for (let block = width; block < panel.height; block += 32) {
    const end = min(block + 32, panel.height);
    for (let j = 0; j < width; j += 4) {
      for (let i = block; i < end && j > 0; i += 4) subtractEarlier(scratch, panel, i, end - i, j);
      divideTile(factor, panel, block, end - block, j);
    }
  }
}

/** Takes from the tile at row i and column j what the panel's earlier columns contribute. */
function subtractEarlier(scratch: Scratch, panel: Panel, i: i32, count: i32, j: i32): void {
  if (j === 0) return;
  const width = panel.width;
  const rows = panel.values.from(i * width);
  const c1 = changetype<usize>(count > 1 ? rows.from(width) : scratch.sink);
  const c2 = changetype<usize>(count > 2 ? rows.from(2 * width) : scratch.sink);
  const c3 = changetype<usize>(count > 3 ? rows.from(3 * width) : scratch.sink);
  const strip = scratch.packed.from(j * width);
  subtractTiles(rows, width, count, j, strip, scratch.offsets.from(j), 1, changetype<usize>(rows), c1, c2, c3);
}

function factorTile(factor: Factor, scratch: Scratch, panel: Panel, first: i32, count: i32): void {
  const width = panel.width;
  const tile = panel.values.from(first * width + first);
  const mass = scratch.mass.from(first);
  for (let j = 0; j < count; j++) {
    const inverse = acceptPivot(factor, scratch, panel.first + first + j, tile[j * width + j], mass[j]);
    for (let i = j + 1; i < count; i++) {
      const entry = tile[i * width + j];
      tile[i * width + j] = entry * inverse;
      mass[i] += abs(entry * tile[i * width + j]);
      for (let k = j + 1; k <= i; k++) tile[i * width + k] -= entry * tile[k * width + j];
    }
  }
}

/** Solves `count` rows from row i on against the factored diagonal tile of column j. */
function divideTile(factor: Factor, panel: Panel, i: i32, count: i32, j: i32): void {
  const width = panel.width;
  const tile = panel.values.from(j * width + j);
  const inverses = factor.inverses.from(panel.first + j);
  let row = panel.values.from(i * width + j);
  const columns = width - j;
  if (columns < 4) {
    for (let left = count; left > 0; left--, row = row.from(width)) {
      const u0 = row[0];
      row[0] = u0 * inverses[0];
      if (columns === 1) continue;
      const u1 = row[1] - u0 * tile[width];
      row[1] = u1 * inverses[1];
      if (columns === 3) row[2] = (row[2] - u0 * tile[2 * width] - u1 * tile[2 * width + 1]) * inverses[2];
    }
    return;
  }
  const l10 = tile[width];
  const l20 = tile[2 * width];
  const l21 = tile[2 * width + 1];
  const l30 = tile[3 * width];
  const l31 = tile[3 * width + 1];
  const l32 = tile[3 * width + 2];
  const left = inverses.pair(0);
  const right = inverses.pair(2);
  for (let k = 0; k < count; k++, row = row.from(width)) {
    const u0 = row[0];
    const u1 = row[1] - u0 * l10;
    const u2 = row[2] - u0 * l20 - u1 * l21;
    const u3 = row[3] - u0 * l30 - u1 * l31 - u2 * l32;
    row.setPair(0, f64x2.mul(f64x2(u0, u1), left));
    row.setPair(2, f64x2.mul(f64x2(u2, u3), right));
  }
}
