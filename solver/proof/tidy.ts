import type { ProblemData } from "../model/problem.js";
import { ENTRYWISE, ROUNDING } from "../model/tolerances.js";
import { largestMagnitude, type Vectors } from "../model/vectors.js";
import { approach, equationSizes, equationsOf, farkasObjective, hasBound } from "./certificates.js";
import { coneErrors, rotatedCones } from "./cones.js";
import { product, symmetricProduct } from "./products.js";

// An iterate is a certificate plus noise, and the proof forgives no equation that is made of noise alone. These drop
// whatever takes part in a failing equation until none is left. What remains is a candidate: it still has to be checked.

const ROUNDS = 30;
/** Large terms that nearly cancel are the certificate itself; those within this factor of the error are the noise. */
const NOISE = 1e3;

/** A power of two, which adds no error, that brings this size near 1. */
function normaliser(size: number): number {
  return 2 ** -Math.round(Math.log2(size || 1));
}

/** For each row of the cones, the number of its cone. */
function coneOfRow({ cones }: ProblemData): Int32Array {
  const owners = new Int32Array(cones?.g.length ?? 0);
  for (let k = 0, at = 0; cones && at < owners.length; at += cones.sizes[k++]) owners.fill(k, at, at + cones.sizes[k]);
  return owners;
}

/** Completes the weights on rows and cones to a certificate of infeasibility, choosing z. */
export function tidyCertificate(problem: ProblemData, { x, y: given, w: ofCones }: Omit<Vectors, "z">): Vectors {
  const { A, cones, lower, upper } = problem;
  const bounded = given.map((weight, i) => (hasBound(weight, problem.rowLower[i], problem.rowUpper[i]) ? weight : 0));
  const factor = normaliser(Math.max(largestMagnitude(bounded), largestMagnitude(ofCones)));
  const y = bounded.map((weight) => factor * weight);
  const w = ofCones.map((weight) => factor * weight);
  const z = new Float64Array(x.length);
  const owners = coneOfRow(problem);
  for (let round = 0, changed = true; changed && round < ROUNDS; round++) {
    const equations = equationsOf(problem, { x, y, w });
    const { value, terms, rounding } = equations;
    for (let j = 0; j < x.length; j++) {
      z[j] = Math.abs(value[j]) > 5 * rounding[j] && hasBound(-value[j], lower[j], upper[j]) ? -value[j] : 0;
    }
    const objective = Math.max(0, farkasObjective(problem, { x, y, z, w }).value);
    const sizes = equationSizes(problem, { x, y, w }, equations, objective);
    const noisyCones = new Set<number>();
    changed = false;
    for (let j = 0; j < x.length; j++) {
      const error = value[j] + z[j];
      if (Math.abs(error) <= ENTRYWISE * sizes[j] + rounding[j]) continue;
      const isNoise = (term: number): boolean => term * error > 0 && Math.abs(term) <= NOISE * Math.abs(error);
      for (let p = A.start[j]; p < A.start[j + 1]; p++) {
        if (!isNoise(A.value[p] * y[A.index[p]])) continue;
        y[A.index[p]] = 0;
        changed = true;
      }
      if (!cones) continue;
      // The weights (w, w) on (1 + t, 1 − t) are large beside the error, and yet all that they leave of t may be noise.
      const isAllNoise = terms[j] <= NOISE * (Math.abs(error) - rounding[j]);
      for (let p = cones.F.start[j]; p < cones.F.start[j + 1]; p++) {
        const e = cones.F.index[p];
        if (isAllNoise ? w[e] === 0 : !isNoise(cones.F.value[p] * w[e])) continue;
        w[e] = 0;
        changed = true;
        noisyCones.add(owners[e]);
      }
    }
    if (!cones || noisyCones.size === 0) continue;
    // Without its head, what is left of a cone's weights must go too.
    const { entrywise } = coneErrors(cones, { value: w, terms: w.map(Math.abs) });
    for (let e = 0, at = 0; e < w.length; e++) {
      if (owners[e] !== owners[at]) at = e;
      const kept = cones.types[owners[e]] === "rotated" && e < at + 2;
      if (entrywise[owners[e]] > ROUNDING && !kept) w[e] = 0;
    }
  }
  return { x, y, z, w };
}

export function tidyRay(problem: ProblemData, direction: Float64Array): Float64Array {
  const { A, Q, rowQ } = problem;
  const allowed = direction.map((rate, j) => (approach(rate, problem.lower[j], problem.upper[j]) > 0 ? 0 : rate));
  const factor = normaliser(largestMagnitude(allowed));
  const x = allowed.map((rate) => factor * rate);
  const owners = coneOfRow(problem);
  const cones = problem.cones && rotatedCones(problem.cones).cones;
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
    const rows = product(A, x);
    const qx = symmetricProduct(Q, x);
    const outside = cones && coneErrors(cones, product(cones.F, x));
    for (let j = 0; j < x.length; j++) {
      for (let p = cones?.F.start[j] ?? 0; outside && p < cones.F.start[j + 1]; p++) {
        const k = owners[cones.F.index[p]];
        if (outside.entrywise[k] <= ENTRYWISE || x[j] === 0 || Math.abs(x[j]) > Math.sqrt(ENTRYWISE) * largest)
          continue;
        x[j] = 0;
        changed = true;
      }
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
