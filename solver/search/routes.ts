import type { Ending } from "../ipm/method.js";
import { CAREFUL, DISTANT, FAST, type Strategy, UNBALANCED } from "../ipm/strategy.js";
import type { ProblemData } from "../model/problem.js";
import type { Claim } from "../model/vectors.js";
import { elasticProblem } from "./elastic.js";
import { recessionProblem } from "./recession.js";

/** One run of the method: on the problem itself, or on another whose optimum is a certificate for it. */
export interface Route {
  readonly strategy: Strategy;
  readonly detour?: { readonly proves: Claim; formulate(problem: ProblemData): ProblemData };
}

const ELASTIC = { proves: "primal_infeasible", formulate: elasticProblem } as const;
const RECESSION = { proves: "dual_infeasible", formulate: recessionProblem } as const;

export const ROUTES: Readonly<Record<string, Route>> = {
  direct: { strategy: FAST },
  careful: { strategy: CAREFUL },
  distant: { strategy: DISTANT },
  unbalanced: { strategy: UNBALANCED },
  elastic: { strategy: FAST, detour: ELASTIC },
  "careful elastic": { strategy: CAREFUL, detour: ELASTIC },
  ray: { strategy: FAST, detour: RECESSION },
};

export const FIRST_ROUTE = "direct";

/** What to try, in order, after the first route ended without an answer. */
export function routesAfter(ending: Ending, nearlyOptimal: boolean): string[] {
  // What is left may be a faint slope that goes on for ever.
  if (nearlyOptimal) return ["careful", "ray", "unbalanced"];
  if (ending === "infeasible") return ["elastic", "careful", "careful elastic", "ray", "distant", "unbalanced"];
  if (ending === "unbounded") return ["ray", "elastic", "distant", "careful", "unbalanced"];
  return ["careful", "elastic", "ray", "distant", "unbalanced", "careful elastic"];
}
