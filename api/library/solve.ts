import type { LayoutCache } from "../../solver/linalg/analysis.js";
import { toProblem } from "../../solver/model/input.js";
import type { ProblemInput } from "../../solver/model/input-types.js";
import type { Problem } from "../../solver/model/problem.js";
import { type Solution, withReadSeconds } from "../../solver/model/solution.js";
import { solveProblem } from "../../solver/solve.js";
import { checkOptions, type SolveOptions } from "./options.js";
import { IDLE_MILLISECONDS, solveInThread } from "./pool.js";

/** The solver keeps this to the last few patterns. */
const analyses: LayoutCache = new Map();
let forgetting: NodeJS.Timeout | undefined;

/**
 * Solves on this thread. A mistake in the arguments throws a ProblemError that names the field; a problem that is well
 * formed but non-convex or too large comes back `rejected`.
 */
export function solve(problem: ProblemInput, settings: SolveOptions = {}): Solution {
  const { settings: resolved, onIteration, signal, start, reuse = true } = checkOptions(settings);
  const [checked, read] = timedReading(problem);
  const cancelled = signal && ((): boolean => signal.aborted);
  try {
    const solution = solveProblem(checked, resolved, {
      onIteration,
      cancelled,
      start,
      cache: reuse ? analyses : undefined,
    });
    return withReadSeconds(solution, read);
  } finally {
    forgetting ??= setTimeout(forget, IDLE_MILLISECONDS).unref();
    forgetting.refresh();
  }
}

/** As `solve`, but on another thread. The problem is copied at the call, so it may be changed straight afterwards. */
export async function solveAsync(problem: ProblemInput, settings: SolveOptions = {}): Promise<Solution> {
  const { settings: resolved, ...hooks } = checkOptions(settings);
  const [checked, read] = timedReading(problem);
  return withReadSeconds(await solveInThread(checked, resolved, hooks), read);
}

function forget(): void {
  analyses.clear();
  forgetting = undefined;
}

function timedReading(input: ProblemInput): [problem: Problem, seconds: number] {
  const started = performance.now();
  return [toProblem(input), (performance.now() - started) / 1000];
}
