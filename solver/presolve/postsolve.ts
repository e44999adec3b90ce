import type { ProblemData } from "../model/problem.js";
import { type Claim, type Vectors, zeroVectors } from "../model/vectors.js";
import { pullOfRows, symmetricProduct } from "../proof/products.js";
import type { Numbering } from "./compact.js";
import type { Undo } from "./reduction.js";

/** What is needed to take vectors of the reduced problem back to the original. */
export interface Trail {
  readonly problem: ProblemData;
  /** The values of removed variables. */
  readonly x: Float64Array;
  readonly variables: Numbering;
  readonly rows: Numbering;
  readonly undos: readonly Undo[];
}

export function postsolve(trail: Trail, claim: Claim, reduced: Vectors): Vectors {
  const { problem, variables, rows } = trail;
  const full = zeroVectors(problem.A.columns, problem.A.rows);
  if (claim !== "dual_infeasible") full.x.set(trail.x);
  for (let k = 0; k < variables.kept.length; k++) {
    full.x[variables.kept[k]] = reduced.x[k];
    full.z[variables.kept[k]] = reduced.z[k];
  }
  for (let k = 0; k < rows.kept.length; k++) full.y[rows.kept[k]] = reduced.y[k];
  if (claim !== "dual_infeasible") recoverDuals(trail, claim, full);
  return full;
}

/** Undoes the reductions, last first. A certificate is a dual solution for no objective, so the same undos serve it. */
export function recoverDuals(
  { problem, undos }: Pick<Trail, "problem" | "undos">,
  claim: Claim,
  { x, y, z }: Vectors,
): void {
  const { A } = problem;
  let gradient: Float64Array | undefined;
  const reducedCost = (j: number): number => {
    gradient ??= fixedPartOfGradient(problem, claim, x, y);
    let cost = gradient[j];
    for (let p = A.start[j]; p < A.start[j + 1]; p++) cost -= A.value[p] * y[A.index[p]];
    return cost;
  };
  const recovery = { y, z, reducedCost };
  for (let k = undos.length - 1; k >= 0; k--) undos[k](recovery);
}

/** Qx + c − Σ yᵢQᵢx. No undo changes it, since no rule gives a dual to a quadratic row. */
function fixedPartOfGradient(problem: ProblemData, claim: Claim, x: Float64Array, y: Float64Array): Float64Array {
  const gradient = claim === "optimal" ? symmetricProduct(problem.Q, x).value : new Float64Array(x.length);
  if (claim === "optimal") for (let j = 0; j < x.length; j++) gradient[j] += problem.c[j];
  if (problem.rowQ.value.length === 0) return gradient;
  const curved = pullOfRows({ ...problem, A: { ...problem.A, start: new Int32Array(x.length + 1) } }, x, y).value;
  return gradient.map((entry, j) => entry - curved[j]);
}
