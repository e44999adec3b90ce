import type { SolveAux } from "../explain/auxiliary.js";
import { explainConflict } from "../explain/conflict.js";
import { explainRay } from "../explain/ray.js";
import type { Problem } from "../model/problem.js";
import type { Vectors } from "../model/vectors.js";
import { checkInfeasibility, checkRay } from "../proof/certificates.js";
import { answerFindings, type Findings } from "./findings.js";
import type { Answer } from "./judge.js";

/** Adds its explanation to a certificate. Explaining thins the vectors, so they go through the proof again. */
export function explainedFindings(problem: Problem, answer: Answer, solveAux: SolveAux): Findings {
  if (answer.claim === "optimal") return answerFindings(problem, answer);
  if (answer.claim === "primal_infeasible") return conflictFindings(problem, answer.vectors, solveAux);

  const { ray, explanation, feasibility } = explainRay(problem, answer.vectors.x, solveAux);
  if (feasibility.status === "primal_infeasible") {
    // Both certificates hold. The conflict is the one to mend first.
    const { variables, constraints } = feasibility;
    const [x, y, z] = [variables.values, constraints.duals, variables.duals].map((list) => Float64Array.from(list));
    if (checkInfeasibility(problem, { x, y, z }).holds) return conflictFindings(problem, { x, y, z }, solveAux);
  }
  const vectors = checkRay(problem, ray).holds ? { ...answer.vectors, x: ray } : answer.vectors;
  return { ...answerFindings(problem, { claim: "dual_infeasible", vectors }), explanation };
}

function conflictFindings(problem: Problem, given: Vectors, solveAux: SolveAux): Findings {
  const { certificate, explanation } = explainConflict(problem, given, solveAux);
  const vectors = checkInfeasibility(problem, certificate).holds ? certificate : given;
  return { ...answerFindings(problem, { claim: "primal_infeasible", vectors }), explanation };
}
