import { dot } from "../linalg/products.js";
import { type Cones, type Problem, type ProblemData, type RowQuadratics, senseSign } from "../model/problem.js";
import { CERTIFICATE_ERROR, ENTRYWISE, INFINITE_BOUND, LEAST_CANCELLATION, ROUNDING } from "../model/tolerances.js";
import { largestMagnitude, type Vectors } from "../model/vectors.js";
import { conclude, type Proof, relative } from "./checks.js";
import { coneErrors, rotatedCones, shortfalls } from "./cones.js";
import { product, rowSizes, type Sums, summed, symmetricProduct, weightedGradients } from "./products.js";

/** Entries within this factor of the errors could be noise, and so nothing may rest on them. */
const NOISE = 10;

/** The diagonal of Σ |yᵢ| Qᵢ. */
function weightedCurvature({ start, i, j, value }: RowQuadratics, y: Float64Array, variables: number): Float64Array {
  const curvature = new Float64Array(variables);
  for (let r = 0, p = 0; p < value.length; r++) {
    for (; p < start[r + 1]; p++) if (i[p] === j[p]) curvature[i[p]] += Math.abs(y[r] * value[p]);
  }
  return curvature;
}

/** The bound that each dual rests on, or zero where there is none. */
function restingBounds(duals: Float64Array, lower: Float64Array, upper: Float64Array): Float64Array {
  return duals.map((dual, k) => (hasBound(dual, lower[k], upper[k]) ? (dual > 0 ? lower : upper)[k] : 0));
}

export function hasBound(dual: number, lower: number, upper: number): boolean {
  return Math.abs(dual > 0 ? lower : upper) < INFINITE_BOUND;
}

/** What must be positive in Farkas' lemma: the bounds' terms of y and z, − gᵀw, + ½ Σ yᵢxᵀQᵢx. */
export function farkasObjective(problem: ProblemData, { x, y, z, w }: Vectors): { value: number; terms: number } {
  const quadratic = summed(y.length, (sums) => sums.addQuadraticRows(problem.rowQ, x));
  const { value, terms } = summed(1, (sum) =>
    sum
      .addDot(1, y, restingBounds(y, problem.rowLower, problem.rowUpper))
      .addDot(1, z, restingBounds(z, problem.lower, problem.upper))
      .addDot(-1, w, problem.cones?.g ?? w),
  );
  return { value: value[0] + dot(y, quadratic.value), terms: terms[0] + dot(y.map(Math.abs), quadratic.terms) };
}

function largestStray(duals: Float64Array, lower: Float64Array, upper: Float64Array): number {
  return largestMagnitude(duals.filter((dual, k) => !hasBound(dual, lower[k], upper[k])));
}

function heaviestWeight(y: Float64Array, rowSize: Float64Array): number {
  return y.reduce((most, weight, i) => Math.max(most, Math.abs(weight) * rowSize[i]), 0);
}

/** Whether some weight's part in an equation is so small that the rounding of the others could be all that balances it. */
function hasHiddenTerm(problem: ProblemData, { x, y, z, w }: Vectors, { terms, rounding }: Equations): boolean {
  let found = false;
  const visit = (j: number, term: number): void => {
    found ||= term !== 0 && Math.abs(term) <= NOISE * Math.max(rounding[j], ROUNDING * terms[j]);
  };
  for (const [matrix, weights] of [[problem.A, y] as const, [problem.cones?.F, w] as const]) {
    for (let j = 0; matrix && j < x.length; j++) {
      for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) visit(j, matrix.value[p] * weights[matrix.index[p]]);
    }
  }
  for (const [j, weight] of z.entries()) visit(j, weight);
  visitRowProducts(problem, x, (_, size, row, j) => visit(j, y[row] * size));
  return found;
}

/** How much of the objective rests on weights, each taken times its row's size, that are no larger than the errors. */
function objectiveOfNoise(problem: ProblemData, { y, z, w }: Vectors, error: number): number {
  const sizes = rowSizes(problem);
  const noise = NOISE * error + ROUNDING * heaviestWeight(y, sizes);
  const share = (weight: number, size: number, lower: number, upper: number): number => {
    const bound = weight > 0 ? lower : upper;
    return weight * bound > 0 ? Math.min(Math.abs(weight), noise / (size || 1)) * Math.abs(bound) : 0;
  };
  let total = y.reduce((sum, weight, i) => sum + share(weight, sizes[i], problem.rowLower[i], problem.rowUpper[i]), 0);
  if (problem.cones) {
    const { F, g } = problem.cones;
    const ofCones = rowSizes({ A: F });
    total = w.reduce((sum, weight, e) => sum + (ofCones[e] && share(weight, ofCones[e], -g[e], -g[e])), total);
  }
  return z.reduce((sum, weight, j) => sum + share(weight, 1, problem.lower[j], problem.upper[j]), total);
}

/** The worst of some errors: the part above rounding, and the share of its own terms. */
class Errors {
  excess = 0;
  entrywise = 0;

  add(error: number, terms: number, entrywise = relative(error, terms)): void {
    this.excess = Math.max(this.excess, error - ROUNDING * terms);
    this.entrywise = Math.max(this.entrywise, entrywise);
  }

  addCones(cones: Cones, sums: Sums): void {
    const { distance, entrywise } = coneErrors(cones, sums);
    for (const [k, share] of entrywise.entries()) this.add(share <= ROUNDING ? 0 : distance[k], 0, share);
  }
}

/** Each variable's equation in a certificate: its value but for z, its own terms, and the error that is put down to rounding. */
interface Equations extends Sums {
  readonly rounding: Float64Array;
}

/**
 * With cones, the terms are those of the rotated form. The weights (w, w, u) on (1 + t, 1 − t, 2x) are within rounding of
 * a cone if u is small, but moving them into it breaks the equation of t: they rule out only a moderate t.
 */
export function equationsOf(problem: ProblemData, { x, y, w }: Omit<Vectors, "z">): Equations {
  const stated = weightedGradients(problem, { x, y, w });
  const rounding = stated.terms.map((terms) => ROUNDING * terms);
  if (!problem.cones) return { ...stated, rounding };
  const { cones, rotate } = rotatedCones(problem.cones);
  const weights = rotate(w);
  const { terms } = weightedGradients({ ...problem, cones }, { x, y, w: weights });
  const moved = summed(x.length, (sums) => sums.addTransposedProduct(cones.F, shortfalls(cones, weights))).terms;
  const left = rounding.map((error, j) => Math.min(error, LEAST_CANCELLATION * terms[j]) - moved[j]);
  return { value: stated.value, terms, rounding: left };
}

/** For each variable, the size against which the error of its equation in a certificate must be under ENTRYWISE. */
export function equationSizes(
  problem: ProblemData,
  { x, y, w }: Omit<Vectors, "z">,
  { terms }: Equations,
  objective: number,
): Float64Array {
  const curvature = weightedCurvature(problem.rowQ, y, x.length);
  const sizes = rowSizes(problem);
  const heaviest = heaviestWeight(y, sizes);
  const widest = weightedGradients(
    { ...problem, cones: undefined },
    { x, y: y.map((weight, i) => weight && heaviest / (sizes[i] || 1)), w },
  ).terms;
  return terms.map((own, j) => {
    // Weights can span many orders, and the light ones are then known only to the rounding of the heavy ones.
    const inherited = Math.min(LEAST_CANCELLATION * own, ROUNDING * widest[j]);
    // Curvature h limits what an error e can take from the objective to about e² / h.
    return own + Math.sqrt(curvature[j] * objective) + inherited / ENTRYWISE;
  });
}

/** `margin` is the objective as a share of its terms: how far the data are from having a feasible point. */
export function checkInfeasibility(problem: ProblemData, vectors: Vectors): Proof & { margin: number } {
  const { y, z, w } = vectors;
  const objective = farkasObjective(problem, vectors);
  const equations = equationsOf(problem, vectors);
  const positive = Math.max(0, objective.value);
  const sizes = equationSizes(problem, vectors, equations, positive);
  const errors = new Errors();
  for (let j = 0; j < z.length; j++) {
    const excess = Math.max(0, Math.abs(equations.value[j] + z[j]) - equations.rounding[j]);
    errors.add(excess, 0, relative(excess, sizes[j]));
  }
  // Nothing but rounding keeps weights from being in their cones.
  if (problem.cones)
    errors.addCones(problem.cones, { value: w, terms: w.map((weight) => (ROUNDING / ENTRYWISE) * Math.abs(weight)) });
  const stray = Math.max(
    largestStray(y, problem.rowLower, problem.rowUpper),
    largestStray(z, problem.lower, problem.upper),
  );
  // Rows' sizes depend on the variables' units, so they are not asked where the equations leave no room for noise.
  const isExact = errors.excess === 0 && !hasHiddenTerm(problem, vectors, equations);
  const ofNoise = isExact ? 0 : objectiveOfNoise(problem, vectors, errors.excess);
  const proof = conclude([
    {
      name: "uncertainty of the certificate's objective",
      value: ROUNDING * objective.terms + ofNoise + Number.MIN_VALUE,
      limit: objective.value,
    },
    { name: "certificate's error", value: errors.excess, limit: CERTIFICATE_ERROR * positive },
    { name: "certificate's worst error, against its own terms", value: errors.entrywise, limit: ENTRYWISE },
    { name: "largest weight on a missing bound", value: stray, limit: 0 },
  ]);
  return { ...proof, margin: objective.value / objective.terms };
}

/** How fast a value that changes at this rate nears a finite bound. */
export function approach(rate: number, lower: number, upper: number): number {
  return Math.abs(rate > 0 ? upper : lower) < INFINITE_BOUND ? Math.abs(rate) : 0;
}

/** Calls `visit` with each entry of Qᵢx, its terms and its place, for each row that has a bound. */
function visitRowProducts(
  { rowQ, rowLower, rowUpper }: ProblemData,
  x: Float64Array,
  visit: (value: number, terms: number, row: number, j: number) => void,
): void {
  const product: Sums = { value: new Float64Array(x.length), terms: new Float64Array(x.length) };
  const add = (at: number, term: number): void => {
    product.value[at] += term;
    product.terms[at] += Math.abs(term);
  };
  const flush = (row: number, at: number): void => {
    visit(product.value[at], product.terms[at], row, at);
    product.value[at] = product.terms[at] = 0;
  };
  for (let r = 0; r < rowLower.length; r++) {
    if (rowLower[r] <= -INFINITE_BOUND && rowUpper[r] >= INFINITE_BOUND) continue;
    for (let p = rowQ.start[r]; p < rowQ.start[r + 1]; p++) {
      add(rowQ.i[p], rowQ.value[p] * x[rowQ.j[p]]);
      if (rowQ.i[p] !== rowQ.j[p]) add(rowQ.j[p], rowQ.value[p] * x[rowQ.i[p]]);
    }
    for (let p = rowQ.start[r]; p < rowQ.start[r + 1]; p++) {
      flush(r, rowQ.i[p]);
      flush(r, rowQ.j[p]);
    }
  }
}

export function checkRay(problem: Problem, x: Float64Array): Proof {
  const errors = new Errors();
  const mustVanish = (value: number, terms: number): void => errors.add(Math.abs(value), terms);
  const slope = summed(1, (sum) => sum.addDot(-senseSign(problem), problem.c, x));
  const qx = symmetricProduct(problem.Q, x);
  for (let j = 0; j < x.length; j++) {
    mustVanish(qx.value[j], qx.terms[j]);
    mustVanish(approach(x[j], problem.lower[j], problem.upper[j]), Math.abs(x[j]));
  }
  const rows = product(problem.A, x);
  for (let i = 0; i < problem.A.rows; i++)
    mustVanish(approach(rows.value[i], problem.rowLower[i], problem.rowUpper[i]), rows.terms[i]);
  visitRowProducts(problem, x, mustVanish);
  const rotated = problem.cones && rotatedCones(problem.cones).cones;
  if (rotated) errors.addCones(rotated, product(rotated.F, x));
  const noise = (NOISE * errors.entrywise + ROUNDING) * largestMagnitude(x);
  const slopeOfNoise = x.reduce((sum, rate, j) => sum + Math.min(Math.abs(rate), noise) * Math.abs(problem.c[j]), 0);
  const improvement = slope.value[0];
  return conclude([
    {
      name: "uncertainty of the ray's improvement",
      value: ENTRYWISE * slope.terms[0] + slopeOfNoise + Number.MIN_VALUE,
      limit: improvement,
    },
    { name: "ray's error", value: errors.excess, limit: CERTIFICATE_ERROR * Math.max(0, improvement) },
    { name: "ray's worst error, against its own terms", value: errors.entrywise, limit: ENTRYWISE },
  ]);
}
