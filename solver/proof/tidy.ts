import { INFINITE_BOUND, type ProblemData } from "../model/problem.js";
import { largestMagnitude, type Vectors } from "../model/vectors.js";
import { approach, certificateWorth, ENTRYWISE, weightedCurvature } from "./certificates.js";
import { linearRows, pullOfRows, symmetricProduct } from "./products.js";

// An iterate is a certificate plus noise, and the proof forgives no equation that is made of noise alone. These drop
// whatever takes part in a failing equation until none is left. What remains is a candidate: it still has to be checked.

const ROUNDS = 30;
/** A pull this small against its own terms has cancelled, and needs no bound. */
const CANCELLED = 1e-14;
/** Large terms that nearly cancel are the certificate itself; those within this factor of the error are the noise. */
const NOISE = 1e3;

function hasBound(dual: number, lower: number, upper: number): boolean {
  return Math.abs(dual > 0 ? lower : upper) < INFINITE_BOUND;
}

/** Scales by a power of two, which adds no error, to a largest entry near 1. */
function normalised(values: Float64Array): Float64Array {
  const factor = 2 ** -Math.round(Math.log2(largestMagnitude(values) || 1));
  return values.map((value) => value * factor);
}

/** Completes the rows' weights to a certificate of infeasibility, choosing z. */
export function tidyCertificate(problem: ProblemData, x: Float64Array, weights: Float64Array): Vectors {
  const { A, lower, upper } = problem;
  const y = normalised(
    weights.map((weight, i) => (hasBound(weight, problem.rowLower[i], problem.rowUpper[i]) ? weight : 0)),
  );
  const z = new Float64Array(x.length);
  for (let round = 0, changed = true; changed && round < ROUNDS; round++) {
    const pull = pullOfRows(problem, x, y);
    const curvature = weightedCurvature(problem.rowQ, y, x.length);
    for (let j = 0; j < x.length; j++) {
      const needed = Math.abs(pull.value[j]) > CANCELLED * pull.terms[j];
      z[j] = needed && hasBound(-pull.value[j], lower[j], upper[j]) ? -pull.value[j] : 0;
    }
    const worth = Math.max(0, certificateWorth(problem, { x, y, z }).value);
    changed = false;
    for (let j = 0; j < x.length; j++) {
      const error = pull.value[j] + z[j];
      if (Math.abs(error) <= ENTRYWISE * (pull.terms[j] + Math.sqrt(curvature[j] * worth))) continue;
      for (let p = A.start[j]; p < A.start[j + 1]; p++) {
        const term = A.value[p] * y[A.index[p]];
        if (term === 0 || term * error < 0 || Math.abs(term) > NOISE * Math.abs(error)) continue;
        y[A.index[p]] = 0;
        changed = true;
      }
    }
  }
  return { x, y, z };
}

export function tidyRay(problem: ProblemData, direction: Float64Array): Float64Array {
  const { A, Q, rowQ } = problem;
  const x = normalised(direction.map((rate, j) => (approach(rate, problem.lower[j], problem.upper[j]) > 0 ? 0 : rate)));
  let changed = true;
  const dropNoise = (j: number, coefficient: number, error: number, terms: number): void => {
    const term = coefficient * x[j];
    if (Math.abs(error) <= ENTRYWISE * terms || term * error <= 0 || Math.abs(term) > NOISE * Math.abs(error)) return;
    x[j] = 0;
    changed = true;
  };
  const largest = largestMagnitude(x);
  for (const j of rowQ.i) if (Math.abs(x[j]) < ENTRYWISE * largest) x[j] = 0;
  for (let round = 0; changed && round < ROUNDS; round++) {
    changed = false;
    const rows = linearRows(A, x);
    const qx = symmetricProduct(Q, x);
    for (let j = 0; j < x.length; j++) {
      for (let p = A.start[j]; p < A.start[j + 1]; p++) {
        const i = A.index[p];
        if (approach(rows.value[i], problem.rowLower[i], problem.rowUpper[i]) > 0)
          dropNoise(j, A.value[p], rows.value[i], rows.terms[i]);
      }
      for (let p = Q.start[j]; p < Q.start[j + 1]; p++) {
        const i = Q.index[p];
        dropNoise(j, Q.value[p], qx.value[i], qx.terms[i]);
        dropNoise(i, Q.value[p], qx.value[j], qx.terms[j]);
      }
    }
  }
  return x;
}
