import { dot } from "../linalg/products.js";
import { emptyMatrix, fromTriplets, TripletList } from "../linalg/sparse.js";
import type { Explanation } from "../model/explanation.js";
import type { SolveAux } from "../model/hooks.js";
import { noRowQuadratics, type Problem } from "../model/problem.js";
import { recessionProblem } from "../model/recession.js";
import type { Solution } from "../model/solution.js";
import { largestMagnitude } from "../model/vectors.js";
import { inWords, nameDirection, shortNumber } from "../model/wording.js";
import { checkRay } from "../proof/certificates.js";
import { tidyRay } from "../proof/tidy.js";
import { FOR_A_CERTIFICATE, NOISE_LEVELS, tieBreaker } from "./auxiliary.js";

/**
 * Reduces a proven ray to few variables, names them, and looks for a point that it can start from.
 * `feasibility` is that search: if it is `primal_infeasible`, its certificate holds for the stated problem too.
 */
export function explainRay(
  problem: Problem,
  given: Float64Array,
  solveAux: SolveAux,
): { ray: Float64Array; explanation: Explanation; feasibility: Solution } {
  const n = given.length;
  const feasibility = solveAux({ ...problem, Q: emptyMatrix(n, n), c: new Float64Array(n), constant: 0 });
  const ray = sparseRay(problem, given, solveAux);
  const { variables, count } = nameDirection((j) => problem.variableNames[j], ray);
  const moves = variables.map(({ name, weight }) => {
    const rate = count > 1 ? ` by ${shortNumber(Math.abs(weight))}` : "";
    return `"${name}" ${weight > 0 ? "rises" : "falls"}${rate}`;
  });
  const summary = `The objective improves without end as ${inWords(moves, count)}, and no bound stops that move. ${outlook(feasibility)}`;
  const feasiblePointKnown = feasibility.status === "optimal";
  return { ray, explanation: { kind: "ray", summary, variables, count, feasiblePointKnown }, feasibility };
}

function outlook({ status }: Solution): string {
  if (status === "optimal") return "A feasible point is known, so the problem is unbounded.";
  if (status === "primal_infeasible")
    return "But no point is feasible, so the problem is infeasible and not unbounded.";
  return "No feasible point is known, so the problem is either unbounded or infeasible.";
}

/** A ray that passes the proof and moves as few of the given one's variables as one more solve can find. */
function sparseRay(problem: Problem, given: Float64Array, solveAux: SolveAux): Float64Array {
  const ray = leanRay(problem, given) ?? given;
  const moves = (rates: Float64Array): number => rates.filter((rate) => rate !== 0).length;
  if (moves(ray) < 2) return ray;
  const { values } = solveAux(leastRay(problem, ray), FOR_A_CERTIFICATE).variables;
  const least = values.length > 0 && leanRay(problem, Float64Array.from(values));
  return least && moves(least) < moves(ray) ? least : ray;
}

function leanRay(problem: Problem, ray: Float64Array): Float64Array | undefined {
  const unit = largestMagnitude(ray);
  for (const level of NOISE_LEVELS) {
    const kept = ray.map((entry) => (Math.abs(entry) > level * unit ? entry / unit : 0));
    const candidate = tidyRay(problem, kept);
    if (checkRay(problem, candidate).holds) return candidate;
  }
  return undefined;
}

/** The problem of the ray of least weighted 1-norm that has the signs of `ray` and improves as much. */
function leastRay(problem: Problem, ray: Float64Array): Problem {
  const directions = recessionProblem(problem);
  const { A, rowLower, rowUpper } = directions;
  const entries = new TripletList().addMatrix(A);
  for (const [j, cost] of problem.c.entries()) entries.add(A.rows, j, cost);
  const slope = dot(problem.c, ray);
  return {
    ...problem,
    ...directions,
    sense: "minimize",
    c: ray.map((rate, j) => Math.sign(rate) * tieBreaker(j)),
    A: fromTriplets(A.rows + 1, A.columns, entries),
    rowQ: noRowQuadratics(A.rows + 1),
    rowLower: Float64Array.from([...rowLower, slope]),
    rowUpper: Float64Array.from([...rowUpper, slope]),
    lower: ray.map((rate) => (rate < 0 ? -Infinity : 0)),
    upper: ray.map((rate) => (rate > 0 ? Infinity : 0)),
  };
}
