import { INFINITE_BOUND, type Problem, type ProblemData, type RowQuadratics } from "../model/problem.js";
import { largestMagnitude, type Vectors } from "../model/vectors.js";
import { judge, type Proof, relative } from "./checks.js";
import {
  addQuadraticRows,
  linearRows,
  pullOfRows,
  rowSizes,
  type Sums,
  symmetricProduct,
  zeroSums,
} from "./products.js";
import { Sum } from "./sum.js";

// An error that is small beside the certificate's worth only rules out solutions of moderate size, which is how
// solvers come to call feasible problems infeasible. So each equation must also hold against its own terms: the
// certificate is then exact for data within ENTRYWISE of the stated data, whatever its units (Oettli and Prager, 1964).

const NORMWISE = 1e-6;
export const ENTRYWISE = 1e-10;
/** The worth must stand clear of the rounding in its own terms. */
const ROUNDING = 1e-14;
/** Entries within this factor of the errors could be noise, and so nothing may rest on them. */
const NOISE = 10;

/** The diagonal of Σ |yᵢ| Qᵢ. */
export function weightedCurvature(
  { start, i, j, value }: RowQuadratics,
  y: Float64Array,
  variables: number,
): Float64Array {
  const curvature = new Float64Array(variables);
  for (let r = 0, p = 0; p < value.length; r++) {
    for (; p < start[r + 1]; p++) if (i[p] === j[p]) curvature[i[p]] += Math.abs(y[r] * value[p]);
  }
  return curvature;
}

/** Adds the duals' worth to the sum, and returns the largest dual that has no bound to be worth anything on. */
function addWorth(sum: Sum, duals: Float64Array, lower: Float64Array, upper: Float64Array): number {
  let stray = 0;
  for (let k = 0; k < duals.length; k++) {
    if (duals[k] === 0) continue;
    const bound = duals[k] > 0 ? lower[k] : upper[k];
    if (Math.abs(bound) < INFINITE_BOUND) sum.add(duals[k] * bound);
    else stray = Math.max(stray, Math.abs(duals[k]));
  }
  return stray;
}

/** worth(y) + worth(z) + ½ Σ yᵢxᵀQᵢx. */
export function certificateWorth(
  problem: ProblemData,
  { x, y, z }: Vectors,
): { value: number; terms: number; stray: number } {
  const worth = new Sum();
  const stray = Math.max(
    addWorth(worth, y, problem.rowLower, problem.rowUpper),
    addWorth(worth, z, problem.lower, problem.upper),
  );
  const curved = addQuadraticRows(problem.rowQ, x, y, zeroSums(y.length));
  return { value: worth.value + curved.value, terms: worth.terms + curved.terms, stray };
}

/** How much of the worth rests on weights, each taken times its row's size, that are no larger than the errors. */
function worthOfNoise(problem: ProblemData, { y, z }: Vectors, error: number): number {
  const sizes = rowSizes(problem);
  const heaviest = y.reduce((most, weight, i) => Math.max(most, Math.abs(weight) * sizes[i]), 0);
  const noise = NOISE * error + ROUNDING * heaviest;
  const share = (weight: number, size: number, lower: number, upper: number): number => {
    const bound = weight > 0 ? lower : upper;
    return weight * bound > 0 ? Math.min(Math.abs(weight), noise / (size || 1)) * Math.abs(bound) : 0;
  };
  const ofRows = y.reduce(
    (sum, weight, i) => sum + share(weight, sizes[i], problem.rowLower[i], problem.rowUpper[i]),
    0,
  );
  return z.reduce((sum, weight, j) => sum + share(weight, 1, problem.lower[j], problem.upper[j]), ofRows);
}

export function checkInfeasibility(problem: ProblemData, vectors: Vectors): Proof {
  const { x, y, z } = vectors;
  const worth = certificateWorth(problem, vectors);
  const pull = pullOfRows(problem, x, y);
  const curvature = weightedCurvature(problem.rowQ, y, x.length);
  const positive = Math.max(0, worth.value);
  let error = 0;
  let entrywise = 0;
  for (let j = 0; j < x.length; j++) {
    const own = Math.abs(pull.value[j] + z[j]);
    error = Math.max(error, own);
    // Curvature h limits what an error e can take from the worth to about e² / h.
    entrywise = Math.max(entrywise, relative(own, pull.terms[j] + Math.sqrt(curvature[j] * positive)));
  }
  return judge([
    {
      name: "uncertainty of the certificate's worth",
      value: ROUNDING * worth.terms + worthOfNoise(problem, vectors, error) + Number.MIN_VALUE,
      limit: worth.value,
    },
    { name: "certificate's error", value: error, limit: NORMWISE * positive },
    { name: "certificate's worst error, against its own terms", value: entrywise, limit: ENTRYWISE },
    { name: "largest weight on a missing bound", value: worth.stray, limit: 0 },
  ]);
}

/** How fast a value that changes at this rate nears a finite bound. */
export function approach(rate: number, lower: number, upper: number): number {
  return Math.abs(rate > 0 ? upper : lower) < INFINITE_BOUND ? Math.abs(rate) : 0;
}

/** Calls `visit` with each entry of Qᵢx and its terms, for each row that has a bound. */
function visitRowProducts(
  { rowQ, rowLower, rowUpper }: ProblemData,
  x: Float64Array,
  visit: (value: number, terms: number) => void,
): void {
  const product: Sums = zeroSums(x.length);
  const add = (at: number, term: number): void => {
    product.value[at] += term;
    product.terms[at] += Math.abs(term);
  };
  const flush = (at: number): void => {
    visit(product.value[at], product.terms[at]);
    product.value[at] = product.terms[at] = 0;
  };
  for (let r = 0; r < rowLower.length; r++) {
    if (rowLower[r] <= -INFINITE_BOUND && rowUpper[r] >= INFINITE_BOUND) continue;
    for (let p = rowQ.start[r]; p < rowQ.start[r + 1]; p++) {
      add(rowQ.i[p], rowQ.value[p] * x[rowQ.j[p]]);
      if (rowQ.i[p] !== rowQ.j[p]) add(rowQ.j[p], rowQ.value[p] * x[rowQ.i[p]]);
    }
    for (let p = rowQ.start[r]; p < rowQ.start[r + 1]; p++) {
      flush(rowQ.i[p]);
      flush(rowQ.j[p]);
    }
  }
}

export function checkRay(problem: Problem, x: Float64Array): Proof {
  let error = 0;
  let entrywise = 0;
  const mustVanish = (value: number, terms: number): void => {
    error = Math.max(error, Math.abs(value));
    entrywise = Math.max(entrywise, relative(Math.abs(value), terms));
  };
  const slope = new Sum();
  const qx = symmetricProduct(problem.Q, x);
  for (let j = 0; j < x.length; j++) {
    slope.add(problem.c[j] * x[j]);
    mustVanish(qx.value[j], qx.terms[j]);
    mustVanish(approach(x[j], problem.lower[j], problem.upper[j]), Math.abs(x[j]));
  }
  const rows = linearRows(problem.A, x);
  for (let i = 0; i < problem.A.rows; i++)
    mustVanish(approach(rows.value[i], problem.rowLower[i], problem.rowUpper[i]), rows.terms[i]);
  visitRowProducts(problem, x, mustVanish);
  const noise = (NOISE * entrywise + ROUNDING) * largestMagnitude(x);
  const slopeOfNoise = x.reduce((sum, rate, j) => sum + Math.min(Math.abs(rate), noise) * Math.abs(problem.c[j]), 0);
  const improvement = problem.sense === "minimize" ? -slope.value : slope.value;
  return judge([
    {
      name: "uncertainty of the ray's improvement",
      value: ENTRYWISE * slope.terms + slopeOfNoise + Number.MIN_VALUE,
      limit: improvement,
    },
    { name: "ray's error", value: error, limit: NORMWISE * Math.max(0, improvement) },
    { name: "ray's worst error, against its own terms", value: entrywise, limit: ENTRYWISE },
  ]);
}
