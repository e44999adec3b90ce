import { objectiveUnit } from "../model/objective-unit.js";
import { INFINITE_BOUND, type Problem } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import type { Residuals } from "../model/solution.js";
import type { Vectors } from "../model/vectors.js";
import { type Check, judge, type Proof, relative } from "./checks.js";
import { exactObjectives } from "./exact-objectives.js";
import { addQuadraticRows, linearRows, pullOfRows, rowSizes, type Sums, symmetricProduct } from "./products.js";
import { Sum } from "./sum.js";

/** Each row and each variable must also hold against its own size, to this many times the tolerance. */
const ENTRYWISE = 100;
/** The errors' effect on the objective is summed without cancellation, and may be this many times the tolerance. */
const UNCANCELLED = 10;
/** What double precision leaves uncertain in a sum, relative to its terms. */
const ROUNDING = 1e-15;
/** An equation whose terms are all far below a typical cost is held to this share of one. */
const SMALL_COST = 1e-3;

export const ABSOLUTE_CHECK = "largest absolute residual";

export interface OptimalityProof extends Proof {
  readonly objective: number;
  readonly dualObjective: number;
  readonly residuals: Residuals;
  readonly rows: Sums;
  /**
   * The worst error, against its own terms, that no dual could take up. An error within the tolerance can still hide a
   * far better point a long way off; one that is down to rounding cannot.
   */
  readonly residue: number;
}

/** What the bounds of the variables and of the rows add up to, with the signs of a minimisation. */
class BoundTally {
  violation = 0;
  entrywiseViolation = 0;
  largestValue = 0;
  dualOnMissingBound = 0;
  /** Σ |dual| × the distance from its bound. */
  slackness = 0;
  readonly worth = new Sum();

  add(value: number, size: number, dual: number, lower: number, upper: number): void {
    const violation = Math.max(lower - value, value - upper);
    if (!(violation <= 0)) {
      this.violation = Math.max(this.violation, violation);
      this.entrywiseViolation = Math.max(this.entrywiseViolation, violation / size);
    }
    if (Math.abs(value) > this.largestValue) this.largestValue = Math.abs(value);
    if (dual === 0) return;
    const bound = dual > 0 ? lower : upper;
    if (Math.abs(bound) < INFINITE_BOUND) {
      this.worth.add(dual * bound);
      this.slackness += Math.abs(dual * (value - bound));
    } else {
      this.dualOnMissingBound = Math.max(this.dualOnMissingBound, Math.abs(dual));
      this.slackness += Math.abs(dual * value);
    }
  }
}

function tallyBounds(problem: Problem, { x, y, z }: Vectors, rows: Sums, sign: number): BoundTally {
  const { lower, upper, rowLower, rowUpper } = problem;
  const tally = new BoundTally();
  const sizes = rowSizes(problem);
  for (let j = 0; j < x.length; j++) tally.add(x[j], 1 + Math.abs(x[j]), sign * z[j], lower[j], upper[j]);
  for (let i = 0; i < y.length; i++) {
    tally.add(rows.value[i], Math.min(1, sizes[i] || 1) + rows.terms[i], sign * y[i], rowLower[i], rowUpper[i]);
  }
  return tally;
}

interface Stationarity {
  error: number;
  entrywiseError: number;
  residue: number;
  size: number;
  /** Σ |xⱼ| × the error of variable j, and the same with its terms in place of its error. */
  effect: number;
  effectOfTerms: number;
}

function measureStationarity(
  problem: Problem,
  { x, y, z }: Vectors,
  qx: Sums,
  unit: number,
  negligible: number,
): Stationarity {
  const { c, lower, upper } = problem;
  const sign = problem.sense === "minimize" ? 1 : -1;
  const pull = pullOfRows(problem, x, y);
  const result = { error: 0, entrywiseError: 0, residue: 0, size: 0, effect: 0, effectOfTerms: 0 };
  for (let j = 0; j < x.length; j++) {
    const exactDual = qx.value[j] + c[j] - pull.value[j];
    const error = Math.abs(exactDual - z[j]);
    const terms = qx.terms[j] + Math.abs(c[j]) + pull.terms[j] + Math.abs(z[j]);
    result.error = Math.max(result.error, error);
    result.entrywiseError = Math.max(result.entrywiseError, relative(error, unit + terms));
    const slackness = exactDual * (x[j] - (sign * exactDual > 0 ? lower[j] : upper[j]));
    if (Math.abs(slackness) > negligible)
      result.residue = Math.max(result.residue, error / (SMALL_COST * unit + terms));
    result.size = Math.max(result.size, Math.abs(qx.value[j]), Math.abs(c[j]), Math.abs(pull.value[j]), Math.abs(z[j]));
    result.effect += Math.abs(x[j]) * error;
    result.effectOfTerms += Math.abs(x[j]) * terms;
  }
  return result;
}

/** Checks a point and its duals, given in the problem's own sense, against the problem as stated. */
export function checkOptimality(problem: Problem, vectors: Vectors, settings: Settings): OptimalityProof {
  const { x, y } = vectors;
  const { tolerance, absoluteTolerance } = settings;
  const sign = problem.sense === "minimize" ? 1 : -1;
  const unit = objectiveUnit(problem);
  const qx = symmetricProduct(problem.Q, x);
  const rows = linearRows(problem.A, x);
  const curvedRows = addQuadraticRows(problem.rowQ, x, y, rows);
  const bounds = tallyBounds(problem, vectors, rows, sign);

  const linear = new Sum();
  const curved = new Sum();
  for (let j = 0; j < x.length; j++) {
    linear.add(problem.c[j] * x[j]);
    curved.add(0.5 * qx.value[j] * x[j]);
  }
  const variablePart = linear.value + curved.value;
  const exact = absoluteTolerance === undefined ? undefined : exactObjectives(problem, vectors);
  const { objective, dualObjective } = exact ?? {
    objective: variablePart + problem.constant,
    dualObjective: sign * bounds.worth.value - curved.value + curvedRows.value + problem.constant,
  };
  const objectiveSize = unit + Math.min(Math.abs(objective), Math.abs(variablePart));
  const stationarity = measureStationarity(problem, vectors, qx, unit, tolerance * objectiveSize);
  const residuals = {
    primal: bounds.violation,
    dual: Math.max(stationarity.error, bounds.dualOnMissingBound),
    gap: Math.abs(objective - dualObjective),
  };

  const checks: Check[] = [
    { name: "primal residual", value: residuals.primal, limit: tolerance * (1 + bounds.largestValue) },
    { name: "dual residual", value: residuals.dual, limit: tolerance * (1 + stationarity.size) },
    { name: "gap", value: residuals.gap, limit: tolerance * (1 + Math.abs(variablePart)) },
    {
      name: "worst violation, against its own row or variable",
      value: bounds.entrywiseViolation,
      limit: ENTRYWISE * tolerance,
    },
    {
      name: "worst stationarity error, against its own terms",
      value: stationarity.entrywiseError,
      limit: ENTRYWISE * tolerance,
    },
    {
      name: "effect of all errors on the objective",
      value: bounds.slackness + stationarity.effect,
      limit: UNCANCELLED * tolerance * objectiveSize + ROUNDING * stationarity.effectOfTerms,
    },
  ];
  if (absoluteTolerance !== undefined) {
    const value = Math.max(residuals.primal, residuals.dual, residuals.gap, Math.abs(exact?.difference ?? 0));
    checks.push({ name: ABSOLUTE_CHECK, value, limit: absoluteTolerance });
  }
  const residue = Math.max(bounds.entrywiseViolation, stationarity.residue);
  return { ...judge(checks), objective, dualObjective, residuals, rows, residue };
}
