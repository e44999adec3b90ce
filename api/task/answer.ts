// A Solution in MOSEK's terms.
import { restateSquares } from "../../solver/convexity/squares.js";
import { type Problem, senseSign } from "../../solver/model/problem.js";
import type { NamedVectors, Solution, Status, StopReason } from "../../solver/model/solution.js";
import { findCrossedBounds } from "../../solver/proof/crossed-bounds.js";
import { summed } from "../../solver/proof/products.js";
import { prosta, rescode, solsta } from "./enums.js";
import { TaskError } from "./error.js";

/** The values of the variables or constraints, and the multipliers of their lower and upper bounds. */
export interface Side {
  readonly values: number[];
  readonly lower: number[];
  readonly upper: number[];
  /** lower − upper. */
  readonly net: number[];
}

export interface Answer {
  readonly problem: Problem;
  readonly solution: Solution;
  readonly variables: Side;
  readonly rows: Side;
  /** The problem as it was solved, with its rows of squares as cones. */
  readonly restated: Problem;
  /** Flat, over the cones of `restated`. */
  readonly cones: { readonly values: number[]; readonly duals: number[] };
  /** NaN where the solution has none, as for the primal side of a proof of infeasibility. */
  readonly primalObjective: number;
  readonly dualObjective: number;
}

interface Statuses {
  readonly problem: prosta;
  readonly solution: solsta;
}

const PROVEN: Partial<Record<Status, Statuses>> = {
  optimal: { problem: prosta.prim_and_dual_feas, solution: solsta.optimal },
  primal_infeasible: { problem: prosta.prim_infeas, solution: solsta.prim_infeas_cer },
  dual_infeasible: { problem: prosta.dual_infeas, solution: solsta.dual_infeas_cer },
};

const TERMINATIONS: Record<StopReason, rescode> = {
  iteration_limit: rescode.trm_max_iterations,
  time_limit: rescode.trm_max_time,
  stalled: rescode.trm_stall,
  cancelled: rescode.trm_user_callback,
  diverged: rescode.trm_numerical_problem,
};

export function statusesOf(status: Status): Statuses {
  return PROVEN[status] ?? { problem: prosta.unknown, solution: solsta.unknown };
}

export function terminationOf({ status, reason }: Solution): rescode {
  return status === "unknown" ? (TERMINATIONS[reason as StopReason] ?? rescode.trm_stall) : rescode.ok;
}

/** What MOSEK reports as an error, and Quadrille as a status. */
export function errorOf(problem: Problem, solution: Solution): TaskError | undefined {
  const { error } = solution;
  if (!error) return undefined;
  const codes = { too_large: rescode.err_space, crashed: rescode.err_internal } as Record<string, rescode | undefined>;
  const code = error.kind === "nonconvex" ? curvatureCode(problem, solution) : codes[error.kind];
  return new TaskError(code ?? rescode.err_inv_problem, `optimize: ${error.message}`);
}

function curvatureCode({ sense, rowNames, rowQ, rowLower, rowUpper }: Problem, { explanation }: Solution): rescode {
  if (explanation?.kind !== "curvature") return rescode.err_nonconvex;
  if (explanation.row === null) return sense === "minimize" ? rescode.err_obj_q_not_psd : rescode.err_obj_q_not_nsd;
  const k = rowNames.findIndex((name, row) => name === explanation.row && rowQ.start[row] < rowQ.start[row + 1]);
  if (rowLower[k] === -Infinity) return rescode.err_con_q_not_psd;
  return rowUpper[k] === Infinity ? rescode.err_con_q_not_nsd : rescode.err_nonconvex;
}

export function answerOf(problem: Problem, solution: Solution): Answer {
  const { status, objective, dualObjective } = solution;
  const sense = senseSign(problem);
  // Quadrille's certificates have the signs of a minimisation in either sense; MOSEK's follow the sense.
  const toMinimising = status === "primal_infeasible" ? 1 : sense;
  const isCrossed = status === "primal_infeasible" && findCrossedBounds(problem) !== undefined;

  const sideOf = ({ values, duals }: NamedVectors, lower: Float64Array, upper: Float64Array): Side => {
    const multipliers = (bounds: Float64Array, sign: number): number[] =>
      Array.from(bounds, (bound, k) => {
        // Bounds that cross are a certificate of their own: equal multipliers cancel, and leave lower − upper > 0.
        if (isCrossed) return lower[k] > upper[k] ? sense : 0;
        const size = sign * toMinimising * (duals[k] ?? 0);
        return size > 0 && Number.isFinite(bound) ? sense * size : 0;
      });
    const [sl, su] = [multipliers(lower, 1), multipliers(upper, -1)];
    return { values: sl.map((_, k) => values[k] ?? 0), lower: sl, upper: su, net: sl.map((s, k) => s - su[k]) };
  };
  const variables = sideOf(solution.variables, problem.lower, problem.upper);
  const rows = sideOf(solution.constraints, problem.rowLower, problem.rowUpper);
  const restated = restateSquares(problem);
  const g = restated.cones?.g ?? new Float64Array(0);
  const cones = {
    values: Array.from(g, (_, k) => solution.cones?.values[k] ?? 0),
    duals: Array.from(g, (_, k) => sense * toMinimising * (solution.cones?.duals[k] ?? 0) + 0),
  };
  return {
    problem,
    solution,
    variables,
    rows,
    restated,
    cones,
    primalObjective: status === "dual_infeasible" ? dot(variables.values, problem.c) : (objective ?? Number.NaN),
    dualObjective:
      status === "primal_infeasible"
        ? certificateWorth(problem, variables, rows) - dot(cones.duals, g)
        : (dualObjective ?? Number.NaN),
  };
}

/** A zero weight leaves out its term, which may be an infinite bound. */
function dot(weights: number[], terms: Float64Array): number {
  return weights.reduce((sum, weight, k) => (weight === 0 ? sum : sum + weight * terms[k]), 0);
}

/** lcᵀslc − ucᵀsuc + lxᵀslx − uxᵀsux + ½ Σ yₖxᵀQᵏx */
function certificateWorth({ lower, upper, rowLower, rowUpper, rowQ }: Problem, variables: Side, rows: Side): number {
  const quadratic = summed(rowLower.length, (sums) => sums.addQuadraticRows(rowQ, Float64Array.from(variables.values)));
  const ofRows = dot(rows.lower, rowLower) - dot(rows.upper, rowUpper);
  const ofVariables = dot(variables.lower, lower) - dot(variables.upper, upper);
  return ofRows + ofVariables + dot(rows.net, quadratic.value);
}
