import type { ProblemError, RejectionKind } from "./errors.js";
import type { Explanation } from "./explanation.js";
import type { Phase } from "./phases.js";
import type { Problem } from "./problem.js";
import type { Settings } from "./settings.js";
import { type ProblemSummary, summarise } from "./summary.js";
import type { Vectors } from "./vectors.js";

export const SOLUTION_FORMAT = 1;

/** The first three are proven. Only for `optimal` are the vectors an answer; for the next two they are a certificate. */
export type Status = "optimal" | "primal_infeasible" | "dual_infeasible" | "unknown" | "rejected" | "failed";

/** Why the status is `unknown`. */
export type StopReason = "time_limit" | "iteration_limit" | "stalled" | "cancelled" | "diverged";

/** Absolute, on the problem as stated. */
export interface Residuals {
  primal: number;
  dual: number;
  gap: number;
}

export interface NamedVectors {
  names: string[];
  values: number[];
  duals: number[];
}

/** `values` is Fx + g. Both it and `duals` are flat: `sizes` cuts them into cones. */
export interface ConeVectors extends NamedVectors {
  sizes: number[];
}

/** The `route` of an answer that needed no iteration, and so no plan. */
export const ACTIVE_SET = "active-set";

/** One iteration. Objectives are in the problem's own sense and units; residuals are relative. */
export interface Iteration {
  iteration: number;
  /** What the method was working on, such as "direct". */
  route: string;
  objective: number;
  dualObjective: number;
  primal: number;
  dual: number;
  gap: number;
  /** The length of the step that led here, from 0 to 1. */
  step: number;
  seconds: number;
}

export type PhaseSeconds = Partial<Record<`${keyof typeof Phase}`, number>>;

/** The content of solution.json. Every number in it is finite. */
export interface Solution {
  format: typeof SOLUTION_FORMAT;
  status: Status;
  /** For `unknown`, a StopReason. For bounds that cross, a sentence that names the row or variable. */
  reason?: string;
  /** For `unknown`: a sentence for each check of the proof that the best point fails. */
  failures?: string[];
  error?: { kind: RejectionKind | "crashed"; message: string; line?: number; bytesNeeded?: number };
  /** Null where there is no point to evaluate: a certificate, a rejection or a failure. */
  objective: number | null;
  dualObjective: number | null;
  iterations: number;
  /** `phases` splits `solve`. */
  seconds: { read: number; solve: number; phases?: PhaseSeconds };
  residuals: Residuals | null;
  explanation?: Explanation;
  problem?: ProblemSummary;
  settings: Settings;
  warnings: string[];
  history: Iteration[];
  variables: NamedVectors;
  constraints: NamedVectors;
  /** For a problem with cones: those it states, then its rows that are cones written with squares. */
  cones?: ConeVectors;
}

/** A solution with no vectors, to which a caller adds what it knows. */
export function emptySolution(status: Status, settings: Settings): Solution {
  return {
    format: SOLUTION_FORMAT,
    status,
    objective: null,
    dualObjective: null,
    iterations: 0,
    seconds: { read: 0, solve: 0 },
    residuals: null,
    settings,
    warnings: [],
    history: [],
    variables: { names: [], values: [], duals: [] },
    constraints: { names: [], values: [], duals: [] },
  };
}

export function rejectedSolution(error: ProblemError, settings: Settings): Solution {
  const { explanation, ...where } = error.detail;
  return {
    ...emptySolution("rejected", settings),
    error: { kind: error.kind, message: error.message, ...where },
    ...(explanation && { explanation }),
  };
}

/** For a solve that was cancelled before it had a point, and perhaps before its problem was read. */
export function cancelledSolution(settings: Settings, problem?: Problem): Solution {
  return {
    ...emptySolution("unknown", settings),
    reason: "cancelled",
    ...(problem && { problem: summarise(problem), warnings: [...problem.warnings] }),
  };
}

export function failedSolution(message: string, settings: Settings): Solution {
  return { ...emptySolution("failed", settings), error: { kind: "crashed", message } };
}

export function withReadSeconds(solution: Solution, read: number): Solution {
  return { ...solution, seconds: { ...solution.seconds, read } };
}

export function vectorsOf({ variables, constraints, cones }: Solution): Vectors {
  const [x, y, z] = [variables.values, constraints.duals, variables.duals].map((list) => Float64Array.from(list));
  return { x, y, z, w: Float64Array.from(cones?.duals ?? []) };
}
