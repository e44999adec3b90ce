import { fromTriplets, TripletList } from "../linalg/sparse.js";
import { withWorkspace } from "../linalg/workspace.js";
import { conesFields } from "../model/placed.js";
import type { Cones } from "../model/problem.js";
import { ConeErrors } from "./kernels.generated.js";
import type { Sums } from "./products.js";

/** For each block of the sums: its distance from its cone, and that as a share of its entries' terms. */
export function coneErrors(cones: Cones, { value, terms }: Sums): { distance: Float64Array; entrywise: Float64Array } {
  return withWorkspace((workspace) => {
    const errors = ConeErrors.create(workspace, conesFields(cones), value, new Float64Array(value.length), terms);
    return { distance: errors.distance.slice(), entrywise: errors.entrywise.slice() };
  });
}

/**
 * The same cones, each quadratic one turned into a rotated one by an orthogonal map of its first two rows, and that map.
 * A modelling tool writes ‖x‖² ≤ t as (1 + t, 1 − t, 2x), whose large terms would excuse errors that matter.
 */
export function rotatedCones(cones: Cones): { cones: Cones; rotate(values: Float64Array): Float64Array } {
  const { F, sizes } = cones;
  const types = cones.types.map((type, k) => (sizes[k] > 1 ? "rotated" : type));
  const partner = new Int8Array(F.rows);
  for (let k = 0, at = 0; k < sizes.length; at += sizes[k++]) if (types[k] !== cones.types[k]) partner.set([1, -1], at);
  const entries = new TripletList();
  for (let j = 0; j < F.columns; j++) {
    for (let p = F.start[j]; p < F.start[j + 1]; p++) {
      const e = F.index[p];
      entries.add(e, j, partner[e] === 0 ? F.value[p] : partner[e] * Math.SQRT1_2 * F.value[p]);
      if (partner[e] !== 0) entries.add(e + partner[e], j, Math.SQRT1_2 * F.value[p]);
    }
  }
  const rotate = (values: Float64Array): Float64Array =>
    values.map((value, e) => (partner[e] === 0 ? value : Math.SQRT1_2 * (partner[e] * value + values[e + partner[e]])));
  return { cones: { ...cones, types, F: fromTriplets(F.rows, F.columns, entries), g: rotate(cones.g) }, rotate };
}

/** For a block (a, b, u) of a rotated cone, what the smaller of a and b lacks for 2ab ≥ ‖u‖². Other entries are zero. */
export function shortfalls({ sizes }: Cones, values: Float64Array): Float64Array {
  const lacking = new Float64Array(values.length);
  for (let k = 0, at = 0; k < sizes.length; at += sizes[k++]) {
    const squares = values.subarray(at + 2, at + sizes[k]).reduce((sum, entry) => sum + entry * entry, 0);
    const [small, large] = values[at] < values[at + 1] ? [at, at + 1] : [at + 1, at];
    if (squares > 0) lacking[small] = Math.max(0, squares / (2 * values[large]) - values[small]);
  }
  return lacking;
}
