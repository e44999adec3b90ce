import type { Problem } from "../model/problem.js";
import type { Solution, Status, StopReason } from "../model/solution.js";
import { type Vectors, zeroVectors } from "../model/vectors.js";
import type { CrossedBounds } from "../proof/crossed-bounds.js";
import type { Answer, CheckedPoint } from "./answer.js";

/** The part of a solution that says what was found. */
export type Findings = Pick<Solution, "status"> & Partial<Solution>;

export function answerFindings(problem: Problem, answer: Answer): Findings {
  if (answer.claim === "optimal") return pointFindings("optimal", problem, answer);
  return named({ status: answer.claim }, problem, answer.vectors);
}

export function unknownFindings(problem: Problem, reason: StopReason, best: CheckedPoint | undefined): Findings {
  return {
    status: "unknown",
    reason,
    ...(best && { failures: best.proof.failures, ...pointFindings("unknown", problem, best) }),
  };
}

export function crossedFindings(problem: Problem, { type, name, lower, upper }: CrossedBounds): Findings {
  const reason = `The bounds of ${type} "${name}" cross: its lower bound ${lower} is above its upper bound ${upper}.`;
  const members = [
    { type, name, side: "lower", bound: lower, weight: 1 } as const,
    { type, name, side: "upper", bound: upper, weight: 1 } as const,
  ];
  return {
    ...answerFindings(problem, { claim: "primal_infeasible", vectors: zeroVectors(problem) }),
    reason,
    explanation: { kind: "conflict", summary: reason, members, count: 2 },
  };
}

export const DOUBT_WARNING =
  "The answer meets the tolerance, but no attempt brought every error well below it. The problem may be within about " +
  "the tolerance of being infeasible or unbounded.";

function pointFindings(status: Status, problem: Problem, { vectors, proof }: CheckedPoint): Findings {
  const { objective, dualObjective, residuals, rows, cones } = proof;
  return named({ status, objective, dualObjective, residuals }, problem, vectors, rows.value, cones.value);
}

/** Adds the vectors. A certificate has no values of rows or cones, and gives zeros. */
function named(
  findings: Findings,
  problem: Problem,
  { x, y, z, w }: Vectors,
  rows: Float64Array = new Float64Array(y.length),
  inCones: Float64Array = new Float64Array(w.length),
): Findings {
  const { cones } = problem;
  findings.variables = { names: problem.variableNames.slice(), values: plain(x), duals: plain(z) };
  findings.constraints = { names: problem.rowNames.slice(), values: plain(rows), duals: plain(y) };
  if (!cones) return findings;
  const { names, sizes } = cones;
  findings.cones = {
    names: names.slice(),
    sizes: Array.from(sizes),
    values: plain(inCones),
    duals: plain(w),
  };
  return findings;
}

/** Adding zero turns −0 into 0. */
function plain(values: Float64Array): number[] {
  const numbers: number[] = new Array(values.length);
  for (let k = 0; k < values.length; k++) numbers[k] = values[k] + 0;
  return numbers;
}
