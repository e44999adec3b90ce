import type { SolveHooks } from "../model/hooks.js";
import type { Problem } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import type { Solution } from "../model/solution.js";
import { solveProblem } from "../solve.js";

/** One solve may analyse several patterns, and a process that meets ever new ones must not grow. */
const KEPT_ANALYSES = 16;

/** Orderings and symbolic analyses, kept from one solve to the next. */
export class Analyses {
  private readonly cache = new Map<string, unknown>();

  solve(problem: Problem, settings: Settings, hooks: SolveHooks): Solution {
    try {
      return solveProblem(problem, settings, { ...hooks, cache: this.cache });
    } finally {
      for (const oldest of [...this.cache.keys()].slice(0, -KEPT_ANALYSES)) this.cache.delete(oldest);
    }
  }
}
