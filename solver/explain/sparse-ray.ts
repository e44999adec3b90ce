import { writeFlatness } from "../model/flatness.js";
import type { Problem } from "../model/problem.js";
import { largestMagnitude } from "../model/vectors.js";
import { checkRay } from "../proof/certificates.js";
import { tidyRay } from "../proof/tidy.js";
import { AuxiliaryProblem, type SolveAux, THINNING, tieBreaker } from "./auxiliary.js";
import { NOISE_LEVELS, nonzeros } from "./certificate.js";

/** A ray that passes the proof and moves as few of the given one's variables as one more solve can find. */
export function sparseRay(problem: Problem, given: Float64Array, solveAux: SolveAux): Float64Array {
  const ray = leanRay(problem, given) ?? given;
  const moved = nonzeros(ray);
  if (moved.length < 2) return ray;
  const { variables } = solveAux(leastRay(problem, ray, moved), THINNING);
  if (variables.values.length === 0) return ray;
  const found = new Float64Array(ray.length);
  for (const [k, j] of moved.entries()) found[j] = variables.values[k];
  const least = leanRay(problem, found);
  return least && nonzeros(least).length < moved.length ? least : ray;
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

/** The LP for the ray of least weighted 1-norm that has the signs of `ray` and improves as much. It ends at a vertex. */
function leastRay(problem: Problem, ray: Float64Array, moved: readonly number[]): Problem {
  const { A, c, rowLower, rowUpper } = problem;
  const auxiliary = new AuxiliaryProblem();
  const place = new Int32Array(ray.length).fill(-1);
  for (const j of moved) {
    const [lower, upper] = ray[j] > 0 ? [0, Infinity] : [-Infinity, 0];
    place[j] = auxiliary.addVariable(Math.sign(ray[j]) * tieBreaker(j), lower, upper);
  }
  for (let row = 0; row < A.rows; row++) {
    auxiliary.addRow(rowLower[row] > -Infinity ? 0 : -Infinity, rowUpper[row] < Infinity ? 0 : Infinity);
  }
  const slope = moved.reduce((sum, j) => sum + c[j] * ray[j], 0);
  const improvement = auxiliary.addRow(slope, slope);
  for (const j of moved) {
    auxiliary.addTerm(improvement, place[j], c[j]);
    for (let p = A.start[j]; p < A.start[j + 1]; p++) auxiliary.addTerm(A.index[p], place[j], A.value[p]);
  }
  writeFlatness(problem, {
    moves: (j) => place[j] >= 0,
    open: () => auxiliary.addRow(0, 0),
    add: (equation, j, value) => auxiliary.addTerm(equation, place[j], value),
  });
  return auxiliary.build();
}
