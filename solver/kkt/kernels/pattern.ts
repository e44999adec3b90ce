// The problem's matrices, as the KKT matrix needs them.
import { Ints, newInts } from "../../linalg/kernels/arrays";
import { Columns, newColumns, Triplets } from "../../linalg/kernels/columns";
import { Cones, Data } from "../../model/kernels/data";

/** The first entry of each cone, and then the end of the last. A cone of size 1 gets a second row. */
export function coneStarts(cones: Cones, first: i32): Ints {
  const starts = newInts(cones.sizes.length + 1).fill(1, first);
  for (let k = 0; k < cones.sizes.length; k++) starts[k + 1] = starts[k] + max(2, cones.sizes[k]);
  return starts;
}

/**
 * The map from the stated cones' rows to the method's, which takes every cone as a rotated one, 2ab ≥ ‖u‖². A quadratic
 * cone becomes a = (v₁ + v₂) / 2, b = v₁ − v₂. Modelling tools write ‖x‖² ≤ t as (1 + t, 1 − t, 2x), whose head cancels
 * when t is large. As a and b it does not.
 */
export function rotationOf(cones: Cones, starts: Ints): Columns {
  const count = cones.sizes.length;
  const map = newColumns(starts[count] - starts[0], cones.F.rows, cones.F.rows + 2 * count);
  for (let k = 0, from = 0, p = 0; k < count; k++) {
    for (let r = 0; r < cones.sizes[k]; r++, map.start[++from] = p) {
      const isMixed = r < 2 && !cones.isRotated[k];
      map.index[p] = starts[k] - starts[0] + (isMixed ? 0 : r);
      map.value[p++] = isMixed ? 0.5 : 1;
      if (!isMixed) continue;
      map.index[p] = map.index[p - 1] + 1;
      map.value[p++] = r === 0 ? 1 : -1;
    }
  }
  return map;
}

/** Q, with an entry wherever a row has a product. */
export function hessianPattern(data: Data): Columns {
  const rowQ = data.rowQ;
  if (rowQ.value.length === 0) return data.Q;
  const entries = new Triplets(data.Q.count + rowQ.value.length).addMatrix(data.Q);
  for (let p = 0; p < rowQ.value.length; p++) entries.add(rowQ.i[p], rowQ.j[p], 0);
  return entries.toColumns(data.Q.rows, data.Q.columns, true);
}

/** A and then the rotated F, with an entry for each variable of a row's quadratic part. */
export function jacobianPattern(data: Data, rotation: Columns): Columns {
  const rowQ = data.rowQ;
  const F = data.cones.F;
  let stacked = data.A;
  if (F.rows > 0) {
    const entries = new Triplets(stacked.count + 2 * F.count).addMatrix(stacked);
    for (let j = 0, p = 0; j < F.columns; j++) {
      for (; p < F.start[j + 1]; p++) {
        for (let q = rotation.start[F.index[p]]; q < rotation.start[F.index[p] + 1]; q++) {
          entries.add(stacked.rows + rotation.index[q], j, rotation.value[q] * F.value[p]);
        }
      }
    }
    stacked = entries.toColumns(stacked.rows + rotation.rows, F.columns, false);
  }
  if (rowQ.value.length === 0) return stacked;
  const entries = new Triplets(stacked.count + 2 * rowQ.value.length).addMatrix(stacked);
  for (let r = 0, p = 0; p < rowQ.value.length; r++) {
    for (; p < rowQ.start[r + 1]; p++) {
      entries.add(r, rowQ.i[p], 0);
      entries.add(r, rowQ.j[p], 0);
    }
  }
  return entries.toColumns(stacked.rows, stacked.columns, true);
}
