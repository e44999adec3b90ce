import type { Workspace } from "../linalg/workspace.js";
import { OBJECTIVE } from "../model/builder.js";
import type { SolveAux } from "../model/hooks.js";
import { phaseOne } from "../model/phase-one.js";
import type { Problem } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import type { Claim, Vectors } from "../model/vectors.js";
import { shortNumber } from "../model/wording.js";
import { farkasObjective } from "../proof/certificates.js";
import { objectiveUnit } from "../proof/kernels.generated.js";
import { rowSizes } from "../proof/products.js";
import type { ConvexityReport } from "./check.js";
import { Descent, type Point } from "./descent.js";
import { type DoubtfulForm, evaluate, type Form, objectiveForm, weightOf } from "./form.js";
import { impliedRanges, isHeldByBounds, mostAtStake, type Ranges } from "./harmless.js";
import { refusal } from "./refusal.js";

/** Rounded data are judged against 1 + |objective|, unless the objective's coefficients are smaller than this. */
const TINY_UNIT = 1e-3;
/** The share of the objective that curvature should be worth at a start with no bound in its way. */
const OPEN_GAIN = 1e-2;
/** Curvature worth this many tolerances among nearly optimal points may hide a better valley that no probe finds. */
const UNPROVABLE = 100;

/**
 * Throws a `nonconvex` ProblemError if wrong curvature that was accepted as rounding matters after all: to an optimum,
 * to a certificate of infeasibility, or as the reason why there is no answer. A ray holds whatever the curvature.
 * `solveAux` is only given convex problems.
 */
export function settleCurvature(
  problem: Problem,
  { doubtful }: ConvexityReport,
  answer: { readonly claim: Claim; readonly vectors: Vectors } | undefined,
  { tolerance }: Settings,
  solveAux: SolveAux,
  workspace: Workspace,
): void {
  if (doubtful.length === 0 || answer?.claim === "dual_infeasible") return;
  const ranges = impliedRanges(problem);
  if (answer?.claim === "primal_infeasible") {
    const rows = doubtful.filter(({ form }) => form.row !== OBJECTIVE);
    if (mostAtStake(rows, answer.vectors, ranges) < farkasObjective(problem, answer.vectors).value) return;
    probeConflict(problem, rows, answer.vectors.x, solveAux);
    return;
  }

  const descent = new Descent(problem, doubtful, solveAux);
  const here = answer?.vectors ?? descent.step(nearestToOrigin(ranges));
  if (!here) return;
  const objective = objectiveForm(problem);
  const atStart = cost(problem, objective, here.x).value;
  const size = Math.min(1, objectiveUnit(workspace, problem.Q, problem.c) / TINY_UNIT) + Math.abs(atStart);
  const allowed = tolerance * size;
  if (answer && mostAtStake(doubtful, answer.vectors, ranges) <= allowed) return;
  if (answer && isHeldByBounds(doubtful, answer.vectors, ranges, workspace)) return;

  for (const there of descent.around(here.x, ranges, OPEN_GAIN * size)) {
    const { value, error } = cost(problem, objective, there.x);
    const curvature = curvatureBetween(doubtful, here, there);
    // Both ends are only within the tolerance of their optima, so a gain counts as far as curvature explains it.
    if (Math.min(atStart - value - error, curvature.effect) > 2 * allowed) {
      refuse(problem, curvature, `a feasible move along it improves the objective by ${shortNumber(atStart - value)}`);
    }
    if (curvature.effect > UNPROVABLE * allowed) {
      refuse(
        problem,
        curvature,
        `between nearly optimal points it is worth ${shortNumber(curvature.effect)} of the objective`,
      );
    }
  }
}

/** Looks for a move along wrong curvature that removes much of the least violation of the doubtful rows. */
function probeConflict(
  problem: Problem,
  rows: readonly DoubtfulForm[],
  centre: Float64Array,
  solveAux: SolveAux,
): void {
  // Phase 1, with a last variable by which the largest doubtful row may miss its bound, and the others pro rata.
  const sizes = rowSizes(problem);
  const largest = rows.reduce((most, { form }) => Math.max(most, sizes[form.row]), 0);
  const slopes = new Map(rows.map(({ form }) => [form.row, sizes[form.row] / largest]));
  const relaxed = phaseOne(problem, (type, index) => (type === "row" && slopes.get(index)) || 0).problem;
  const violation = problem.c.length;
  const descent = new Descent(relaxed, rows, solveAux);
  const here = descent.step(Float64Array.from([...centre, 0]));
  if (!here) return;
  for (const there of descent.around(here.x, impliedRanges(relaxed), UNPROVABLE * Math.abs(here.x[violation]))) {
    const curvature = curvatureBetween(rows, here, there);
    if (curvature.effect > 0 && there.x[violation] < 0.5 * here.x[violation]) {
      refuse(problem, curvature, "a move along it takes the rows towards feasibility");
    }
  }
}

function nearestToOrigin({ lower, upper }: Ranges): Float64Array {
  return lower.map((bound, j) => Math.min(Math.max(0, bound), upper[j]));
}

/** The objective without its constant, as a minimisation. */
function cost({ c }: Problem, objective: Form, x: Float64Array): { value: number; error: number } {
  const { value, error } = evaluate(objective, x);
  return { value: value + objective.sign * c.reduce((sum, entry, j) => sum + entry * x[j], 0), error };
}

interface WrongCurvature {
  readonly move: Float64Array;
  /** What the forms that curve the wrong way over the move take from the objective, beyond rounding error. */
  readonly effect: number;
  /** The one that takes the most. */
  readonly form: Form;
}

function curvatureBetween(doubtful: readonly DoubtfulForm[], here: Point, there: Point): WrongCurvature {
  const move = there.x.map((value, j) => value - here.x[j]);
  const drops = doubtful.map(({ form }) => {
    const { value, error } = evaluate(form, move);
    return Math.max(0, -value - error) * Math.max(weightOf(form, here.y), weightOf(form, there.y));
  });
  const steepest = drops.reduce((best, drop, k) => (drop > drops[best] ? k : best), 0);
  return { move, effect: drops.reduce((sum, drop) => sum + drop), form: doubtful[steepest].form };
}

function refuse(problem: Problem, { form, move }: WrongCurvature, harm: string): never {
  const direction = { variables: Int32Array.from(problem.c.keys()), weights: move.subarray(0, problem.c.length) };
  throw refusal(problem, form, direction, `The curvature is within the convexity tolerance, but it matters: ${harm}.`);
}
