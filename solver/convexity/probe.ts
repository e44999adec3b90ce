import type { SolveAux } from "../explain/auxiliary.js";
import { shortNumber } from "../explain/wording.js";
import { OBJECTIVE } from "../model/builder.js";
import { objectiveUnit } from "../model/objective-unit.js";
import type { Problem } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import type { ConvexityReport, DoubtfulForm } from "./check.js";
import { evaluate, type Form, objectiveForm } from "./form.js";
import { majorant } from "./majorant.js";
import { refusal } from "./refusal.js";

const STEPS = 4;
/** With no bound in the way, a start is far enough for the curvature to be worth this share of the objective. */
const OPEN_GAIN = 1e-2;
/** A bound that is further than this many such distances counts as missing. */
const FARTHEST_BOUND = 1e4;
/** A step that goes less than this share of the way to its centre has been held back by the problem. */
const HELD_BACK = 1e-3;

/**
 * Throws a `nonconvex` ProblemError if a feasible move along accepted wrong curvature improves the optimal point `x` by
 * more than the tolerance. It runs the convex-concave procedure (Yuille and Rangarajan, 2003) from two distant, opposite
 * starts: each step is a convex solve, which moves only where the problem is flat or curves the wrong way, and takes
 * along whatever other variables the rows tie to that move.
 *
 * `solveAux` is only given convex problems. A step that it leaves unsolved ends the search from that start.
 */
export function probeCurvature(
  problem: Problem,
  { doubtful }: ConvexityReport,
  x: Float64Array,
  settings: Settings,
  solveAux: SolveAux,
): void {
  if (doubtful.length === 0) return;
  const objective = objectiveForm(problem);
  const here = cost(problem, objective, x).value;
  const size = objectiveUnit(problem) + Math.abs(here);
  const allowed = settings.tolerance * size;
  const curvature = wrongCurvatures(doubtful, x.length);
  const onlyObjective = doubtful.every(({ form }) => form.row === OBJECTIVE);
  if (onlyObjective && mostToGain(problem, curvature, x) <= allowed) return;

  for (const side of [1, -1]) {
    let centre = distantStart(problem, curvature, x, side, OPEN_GAIN * size);
    for (let step = 0; step < STEPS; step++) {
      const solution = solveAux(majorant(problem, doubtful, centre));
      if (solution.status !== "optimal") break;
      const point = Float64Array.from(solution.variables.values);
      const move = point.map((value, j) => value - x[j]);
      const there = cost(problem, objective, point);
      const { form, drop } = steepestDrop(doubtful, move);
      const harm = drop > 0 && harmOf(here - there.value - there.error, onlyObjective ? drop : undefined, 2 * allowed);
      if (harm) {
        const remark = `The curvature is within the convexity tolerance, but it matters: ${harm}.`;
        throw refusal(problem, form, { variables: Int32Array.from(x.keys()), weights: move }, remark);
      }
      if (distance(curvature, point, x) <= HELD_BACK * distance(curvature, centre, x)) break;
      centre = point;
    }
  }
}

/**
 * What a feasible move shows, if anything. `drop` is the objective's own wrong curvature over it. Both ends are only
 * within the tolerance of their optima, so a gain counts as far as the drop explains it. A move that gains nothing can
 * still cross a ridge; the problem then has separate valleys, and the best of them cannot be known.
 */
function harmOf(gain: number, drop: number | undefined, allowed: number): string | undefined {
  if (Math.min(gain, drop ?? gain) > allowed)
    return `a feasible move along it improves the objective by ${shortNumber(gain)}`;
  if (drop === undefined) return undefined;
  const descent = Math.min(drop, Math.max(0, drop + gain) ** 2 / (4 * drop));
  if (descent <= allowed) return undefined;
  return `along a feasible move the objective worsens and then improves by ${shortNumber(descent)}, so no optimum can be proven`;
}

/** The objective without its constant, as a minimisation. */
function cost({ c }: Problem, objective: Form, x: Float64Array): { value: number; error: number } {
  const { value, error } = evaluate(objective, x);
  return { value: value + objective.sign * c.reduce((sum, entry, j) => sum + entry * x[j], 0), error };
}

/** For each variable, the most that a doubtful form needs added to its square to be convex. */
function wrongCurvatures(doubtful: readonly DoubtfulForm[], variables: number): Float64Array {
  const curvature = new Float64Array(variables);
  for (const { form, shift } of doubtful) {
    const { i, j, value, from, to } = form;
    for (let p = from; p < to; p++) {
      if (i[p] === j[p]) curvature[j[p]] = Math.max(curvature[j[p]], shift * Math.abs(value[p]));
    }
  }
  return curvature;
}

/** A bound on what the objective's wrong curvature can gain anywhere within the variables' bounds. */
function mostToGain({ lower, upper }: Problem, curvature: Float64Array, x: Float64Array): number {
  const reach = (j: number): number => Math.max(upper[j] - x[j], x[j] - lower[j]);
  return curvature.reduce((sum, entry, j) => (entry > 0 ? sum + 0.5 * entry * reach(j) ** 2 : sum), 0);
}

/** Moves each doubtful variable most of the way to a bound, by a fixed irregular pattern that no symmetry cancels. */
function distantStart(
  { lower, upper }: Problem,
  curvature: Float64Array,
  x: Float64Array,
  side: number,
  gain: number,
): Float64Array {
  return x.map((value, j) => {
    if (curvature[j] === 0) return value;
    const pattern = side * Math.sin(2.4 * j * j + 1.7 * j + 1.3);
    const open = Math.sqrt((2 * gain) / curvature[j]);
    const width = upper[j] - lower[j];
    return value + pattern * (width <= FARTHEST_BOUND * open ? width : open);
  });
}

/** The form that bends furthest the wrong way over a move, and by how much beyond rounding error. */
function steepestDrop(doubtful: readonly DoubtfulForm[], move: Float64Array): { form: Form; drop: number } {
  const drops = doubtful.map(({ form }) => {
    const { value, error } = evaluate(form, move);
    return { form, drop: -value - error };
  });
  return drops.reduce((steepest, next) => (next.drop > steepest.drop ? next : steepest));
}

function distance(curvature: Float64Array, a: Float64Array, b: Float64Array): number {
  return curvature.reduce((most, entry, j) => Math.max(most, Math.sqrt(entry) * Math.abs(a[j] - b[j])), 0);
}
