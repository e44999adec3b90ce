import { withWorkspace } from "../linalg/workspace.js";
import type { Data } from "../model/kernels.generated.js";
import { placeProblem } from "../model/placed.js";
import { type Problem, senseSign } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import type { Residuals } from "../model/solution.js";
import * as limits from "../model/tolerances.js";
import { inSense, type Vectors } from "../model/vectors.js";
import { type Check, conclude, type Proof } from "./checks.js";
import { Optimality } from "./kernels.generated.js";
import { readSums, type Sums } from "./products.js";

export interface OptimalityProof extends Proof {
  readonly objective: number;
  readonly dualObjective: number;
  /** How far either objective would be uncertain if it were summed in doubles. */
  readonly rounding: number;
  readonly residuals: Residuals;
  readonly rows: Sums;
  /** Fx + g. */
  readonly cones: Sums;
  /**
   * The worst of the errors that could hide a far better point or a conflict, as a multiple of what the solver aims
   * for. Above 1, the proof may hold, and yet it is worth looking for a better answer.
   */
  readonly doubt: number;
  /** The same of the violations, of the slopes, and of the slopes that only rounding excuses. */
  readonly doubts: { readonly violation: number; readonly slope: number; readonly ray: number };
}

/** Takes duals in the problem's own sense. */
export function checkOptimality(problem: Problem, vectors: Vectors, settings: Settings): OptimalityProof {
  return withWorkspace((workspace) => {
    const data = placeProblem(workspace, problem);
    return checkMinimum(data, inSense(problem, vectors), settings, senseSign(problem));
  });
}

/** Objectives are reported times `sign`. Sums are made again in twice the precision if their rounding could have decided. */
export function checkMinimum(data: Data, vectors: Vectors, settings: Settings, sign: number): OptimalityProof {
  const workspace = data.$workspace;
  const check = (exact: boolean): OptimalityProof | undefined =>
    workspace.scoped(() => {
      const errors = Optimality.create(workspace, data, vectors, settings.tolerance, exact);
      const proof = judge(errors, Math.abs(errors.objective - data.constant), settings, sign);
      return exact || !(proof.rounding > settings.tolerance * errors.size || (proof.holds && proof.doubt > 1))
        ? proof
        : undefined;
    });
  return (settings.absoluteTolerance ? undefined : check(false)) ?? (check(true) as OptimalityProof);
}

function judge(
  errors: Optimality,
  variablePart: number,
  { tolerance, absoluteTolerance }: Settings,
  sign: number,
): OptimalityProof {
  const { objective, dualObjective, slope } = errors;
  const gap = Math.abs(objective - dualObjective);
  const residuals = { primal: errors.violation, dual: errors.dualError, gap };
  const rounding = limits.ROUNDING * errors.gapTerms;
  const gapLimit = tolerance * (1 + variablePart);
  const entrywise = limits.ENTRYWISE_TOLERANCES * tolerance;
  const summed = limits.SUMMED_TOLERANCES * tolerance * errors.size;
  const slackness = Math.abs(errors.slackness);
  const checks: Check[] = [];
  const check = (name: string, value: number, limit: number): number => checks.push({ name, value, limit });
  check("primal residual", errors.excessViolation, tolerance * (1 + errors.largestValue));
  check("dual residual", errors.excessDualError, tolerance * (1 + errors.stationaritySize));
  check("gap", gap, gapLimit + Math.min(rounding, limits.MOST_GAP_ROUNDING * gapLimit));
  check("worst violation, against its own row or variable", errors.entrywiseViolation, entrywise);
  check("worst stationarity error, against its own terms", errors.entrywiseError, 10 * entrywise);
  check("gain that the errors could hide within the bounds", errors.hiddenGain, summed);
  check("steepest slope that no bound stops, against its variable's cost", slope, entrywise);
  check("effect of the violations on the objective", slackness, 5 * summed);
  if (absoluteTolerance !== undefined) {
    check("absolute primal residual", residuals.primal, absoluteTolerance);
    check("absolute dual residual", residuals.dual, absoluteTolerance);
    check("absolute gap", Math.max(gap, errors.exactGap), absoluteTolerance);
  }
  const aim = Math.max(limits.AIMED_SHARE * tolerance, 0.1 * limits.DATA_ROUNDING);
  const ray = Math.max(errors.openSlope / entrywise, slope / tolerance);
  const doubts = { violation: errors.strictViolation / aim, slope: slope / aim, ray };
  const doubt = Math.max(doubts.violation, doubts.slope, Math.min(2, ray), slackness / summed);
  const { holds, failures } = conclude(checks);
  return {
    holds,
    failures,
    checks,
    objective: sign * objective + 0,
    dualObjective: sign * dualObjective + 0,
    rounding,
    residuals,
    rows: readSums(errors.rows),
    cones: readSums(errors.cones),
    doubt,
    doubts,
  };
}
