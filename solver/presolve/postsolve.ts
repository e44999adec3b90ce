import { emptyMatrix } from "../linalg/sparse.js";
import { withWorkspace } from "../linalg/workspace.js";
import type { ProblemData } from "../model/problem.js";
import type { Claim, Vectors } from "../model/vectors.js";
import { pullOfRows, symmetricProduct } from "../proof/products.js";
import type { Numbering } from "./compact.js";
import { kernelModule } from "./kernels.generated.js";
import type { Undo } from "./reduction.js";

/** What is needed to take vectors of the reduced problem back to the original. */
interface Trail {
  readonly problem: ProblemData;
  /** The values of removed variables. */
  readonly x: Float64Array;
  readonly variables: Numbering;
  readonly rows: Numbering;
  readonly undos: readonly Undo[];
}

export function postsolve(trail: Trail, claim: Claim, reduced: Vectors): Vectors {
  const isRay = claim === "dual_infeasible";
  const full = {
    x: spread(reduced.x, trail.variables, isRay ? [] : trail.x),
    y: spread(reduced.y, trail.rows, []),
    z: spread(reduced.z, trail.variables, []),
  };
  if (!isRay) recoverDuals(trail, claim, full);
  return full;
}

/** Puts the values in their original places, among those of `removed` or else zeros. */
function spread(values: Float64Array, { count, place }: Numbering, removed: ArrayLike<number>): Float64Array {
  if (count === place.length) return values.subarray(0, count);
  return withWorkspace((workspace) => {
    const full = workspace.floats(place.length);
    full.set(removed);
    workspace
      .kernels(kernelModule)
      .scatter(place.length, workspace.copyInts(place), workspace.copyFloats(values), full);
    return full.slice();
  });
}

/** Undoes the reductions, last first. A certificate is a dual solution for no objective, so the same undos serve it. */
export function recoverDuals(
  { problem, undos }: Pick<Trail, "problem" | "undos">,
  claim: Claim,
  { x, y, z }: Vectors,
): void {
  const { A, Q, c, rowQ } = problem;
  let qx: Float64Array | undefined;
  // No undo changes this, since no rule gives a dual to a quadratic row.
  let curvedPull: Float64Array | undefined;
  const reducedCost = (j: number): number => {
    qx ??= symmetricProduct(Q, x).value;
    curvedPull ??= pullOfRows({ A: emptyMatrix(A.rows, A.columns), rowQ }, x, y).value;
    let cost = (claim === "optimal" ? qx[j] + c[j] : 0) - curvedPull[j];
    for (let p = A.start[j]; p < A.start[j + 1]; p++) cost -= A.value[p] * y[A.index[p]];
    return cost;
  };
  const recovery = { y, z, reducedCost };
  for (let k = undos.length - 1; k >= 0; k--) undos[k](recovery);
}
