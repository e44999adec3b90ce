import type { Problem } from "../model/problem.js";
import { type Solution, vectorsOf } from "../model/solution.js";
import type { Vectors } from "../model/vectors.js";
import { checkInfeasibility, checkRay } from "./certificates.js";
import { conclude, type Proof, refuse, relative } from "./checks.js";
import { findCrossedBounds } from "./crossed-bounds.js";
import { checkOptimality } from "./optimality.js";
import type { Sums } from "./products.js";

/** Checks a saved solution by the same proof that the solver ran, at the tolerances that the solution states. */
export function verifySolution(problem: Problem, solution: Solution): Proof {
  const { status, settings } = solution;
  if (status !== "optimal" && status !== "primal_infeasible" && status !== "dual_infeasible") {
    return refuse(`The status is ${status}, which claims nothing that can be proven.`);
  }
  if (status === "primal_infeasible" && findCrossedBounds(problem)) return conclude([]);

  if (!(settings.tolerance < 1)) return refuse(`A tolerance of ${settings.tolerance} proves nothing.`);
  const mismatch = findMismatch(problem, solution);
  if (mismatch) return refuse(mismatch);
  const vectors = vectorsOf(solution);
  if (status === "optimal") return verifyOptimal(problem, solution, vectors);
  return status === "primal_infeasible" ? checkInfeasibility(problem, vectors) : checkRay(problem, vectors.x);
}

function findMismatch(problem: Problem, { variables, constraints, cones }: Solution): string | undefined {
  if (String(cones?.sizes ?? "") !== String(problem.cones?.sizes ?? ""))
    return "cones.sizes are not those of the problem.";
  const groups = [
    ["variables", variables, problem.variableNames, problem.A.columns],
    ["constraints", constraints, problem.rowNames, problem.A.rows],
    ...(cones && problem.cones ? [["cones", cones, problem.cones.names, problem.cones.g.length] as const] : []),
  ] as const;
  for (const [group, stated, names, entries] of groups) {
    for (const field of ["names", "values", "duals"] as const) {
      const { length } = stated[field];
      const expected = field === "names" ? names.length : entries;
      if (length !== expected) return `${group}.${field} has ${length} entries, and the problem has ${expected}.`;
      const bad = stated[field].findIndex((entry, k) =>
        field === "names" ? entry !== names[k] : !Number.isFinite(entry),
      );
      if (bad >= 0)
        return `${group}.${field}[${bad}] should be ${field === "names" ? JSON.stringify(names[bad]) : "a finite number"}.`;
    }
  }
  return undefined;
}

/** The vectors must prove optimality, and the figures printed beside them must be theirs. */
function verifyOptimal(problem: Problem, solution: Solution, vectors: Vectors): Proof {
  const proof = checkOptimality(problem, vectors, solution.settings);
  const { tolerance } = solution.settings;
  const misstated = (stated: number | null, actual: number): number =>
    relative(
      Math.max(0, Math.abs((stated ?? Number.NaN) - actual) - proof.rounding),
      Math.abs(actual) + Math.min(1, Math.abs(actual - problem.constant)) + Number.EPSILON,
    );
  const worstError = (values: readonly number[], { value, terms }: Sums): number =>
    values.reduce((worst, stated, i) => Math.max(worst, Math.abs(stated - value[i]) / (1 + terms[i])), 0);
  const rowError = Math.max(
    worstError(solution.constraints.values, proof.rows),
    worstError(solution.cones?.values ?? [], proof.cones),
  );
  // Another program's rounding may move a residual by nearly its limit, or anywhere if it is all rounding.
  const residualError = Math.max(
    ...(["primal", "dual", "gap"] as const).map((name, k) => {
      const [actual, { limit }] = [proof.residuals[name], proof.checks[k]];
      const error = Math.abs((solution.residuals?.[name] ?? actual) - actual);
      return actual > limit ? 0 : error / (limit + (name === "gap" ? proof.rounding : 0));
    }),
  );
  return conclude([
    ...proof.checks,
    { name: "error in the stated residuals, against their limits", value: residualError, limit: 1 },
    { name: "error in the stated objective", value: misstated(solution.objective, proof.objective), limit: tolerance },
    {
      name: "error in the stated dual objective",
      value: misstated(solution.dualObjective, proof.dualObjective),
      limit: tolerance,
    },
    { name: "error in the stated row values", value: rowError, limit: tolerance },
  ]);
}
