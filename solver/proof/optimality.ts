import { copyColumns } from "../linalg/columns.js";
import { type Workspace, withWorkspace } from "../linalg/workspace.js";
import { INFINITE_BOUND, type Problem, senseSign } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import type { Residuals } from "../model/solution.js";
import type { Vectors } from "../model/vectors.js";
import { type Check, judge, type Proof } from "./checks.js";
import { exactObjectives } from "./exact-objectives.js";
import { Total } from "./kernels/slots.js";
import { type Entries, kernelModule, placeEntries } from "./kernels.generated.js";
import { objectiveUnit } from "./objective-unit.js";
import { copySums, copyTriangles, placeZeroSums, type Sums } from "./products.js";

/** Each row and each variable must also hold against its own size, to this many times the tolerance. */
const OWN_TERMS = 100;
/** The errors' effect on the objective is summed without cancellation, and may be this many times the tolerance. */
const UNCANCELLED = 10;
/** What double precision leaves uncertain in a sum, relative to its terms. */
const ROUNDING = 1e-15;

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
  readonly stubbornError: number;
}

interface Measured {
  /** Indexed by Total. */
  readonly totals: Float64Array;
  readonly rows: Sums;
  /** Both without the constant. */
  readonly primalPart: number;
  readonly dualPart: number;
  /** What errors in the objective are measured against. */
  readonly objectiveSize: number;
}

function measure(workspace: Workspace, problem: Problem, { x, y, z }: Vectors, tolerance: number): Measured {
  const kernels = workspace.kernels(kernelModule);
  const sign = senseSign(problem);
  const unit = objectiveUnit(problem);
  const entries = (value: Float64Array, ...[dual, lower, upper]: Float64Array[]): Entries =>
    placeEntries(workspace, {
      count: value.length,
      value,
      dual: workspace.copyFloats(dual),
      lower: workspace.copyFloats(lower),
      upper: workspace.copyFloats(upper),
    });
  const [qx, pull, rowSums, curvedRows] = [x.length, x.length, y.length, 1].map((n) => placeZeroSums(workspace, n));
  const variables = entries(workspace.copyFloats(x), z, problem.lower, problem.upper);
  const rows = entries(rowSums.value, y, problem.rowLower, problem.rowUpper);
  const c = workspace.copyFloats(problem.c);
  const A = copyColumns(workspace, problem.A);
  const rowQ = copyTriangles(workspace, problem.rowQ);
  const rowSizes = workspace.floats(y.length);
  const totals = workspace.floats(Total.Count);
  const sum = (total: Total): number => totals[total] + totals[total + 1];

  kernels.addSymmetricProduct(copyColumns(workspace, problem.Q), variables.value, qx);
  kernels.addLinearRows(A, variables.value, rowSums);
  kernels.addQuadraticRows(rowQ, variables.value, rows.dual, rowSums, curvedRows);
  kernels.addLinearPull(A, rows.dual, pull);
  kernels.addCurvedPull(rowQ, variables.value, rows.dual, pull);
  kernels.sizeRows(A, rowQ, rowSizes);
  kernels.tallyBounds(variables, variables.value, workspace.floats(x.length), sign, INFINITE_BOUND, totals);
  kernels.tallyBounds(rows, rowSums.terms, rowSizes, sign, INFINITE_BOUND, totals);
  kernels.sumObjective(variables, c, qx, totals);
  const primalPart = sum(Total.Linear) + sum(Total.Curved);
  const dualPart = sign * sum(Total.Worth) - sum(Total.Curved) + curvedRows.value[0];
  const objectiveSize = unit + Math.min(Math.abs(primalPart + problem.constant), Math.abs(primalPart));
  kernels.tallyStationarity(variables, c, qx, pull, sign, unit, tolerance * objectiveSize, totals);
  return { totals: totals.slice(), rows: copySums(rowSums), primalPart, dualPart, objectiveSize };
}

/** Checks a point and its duals, given in the problem's own sense, against the problem as stated. */
export function checkOptimality(problem: Problem, vectors: Vectors, settings: Settings): OptimalityProof {
  const { tolerance, absoluteTolerance } = settings;
  const { totals, rows, primalPart, dualPart, objectiveSize } = withWorkspace((workspace) =>
    measure(workspace, problem, vectors, tolerance),
  );
  const exact = absoluteTolerance === undefined ? undefined : exactObjectives(problem, vectors);
  const objective = exact?.objective ?? primalPart + problem.constant;
  const dualObjective = exact?.dualObjective ?? dualPart + problem.constant;
  const residuals = {
    primal: totals[Total.Violation],
    dual: Math.max(totals[Total.StationarityError], totals[Total.DualOnMissingBound]),
    gap: Math.abs(objective - dualObjective),
  };
  const checks: Check[] = [
    { name: "primal residual", value: residuals.primal, limit: tolerance * (1 + totals[Total.LargestValue]) },
    { name: "dual residual", value: residuals.dual, limit: tolerance * (1 + totals[Total.StationaritySize]) },
    { name: "gap", value: residuals.gap, limit: tolerance * (1 + Math.abs(primalPart)) },
    {
      name: "worst violation, against its own row or variable",
      value: totals[Total.EntrywiseViolation],
      limit: OWN_TERMS * tolerance,
    },
    {
      name: "worst stationarity error, against its own terms",
      value: totals[Total.EntrywiseError],
      limit: OWN_TERMS * tolerance,
    },
    {
      name: "effect of all errors on the objective",
      value: totals[Total.Slackness] + totals[Total.Effect],
      limit: UNCANCELLED * tolerance * objectiveSize + ROUNDING * totals[Total.EffectOfTerms],
    },
  ];
  if (exact && absoluteTolerance !== undefined) {
    const value = Math.max(residuals.primal, residuals.dual, residuals.gap, Math.abs(exact.difference));
    checks.push({ name: ABSOLUTE_CHECK, value, limit: absoluteTolerance });
  }
  const stubbornError = Math.max(totals[Total.EntrywiseViolation], totals[Total.StubbornError]);
  return { ...judge(checks), objective, dualObjective, residuals, rows, stubbornError };
}
