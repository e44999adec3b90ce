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
/** A detour always has an optimum, and reaches it soon if it is of any use. */
const ON_A_DETOUR = { mostIterations: 80 };

export const ROUTES = {
  direct: { strategy: FAST },
  careful: { strategy: CAREFUL },
  distant: { strategy: DISTANT },
  unbalanced: { strategy: UNBALANCED },
  elastic: { strategy: { ...FAST, ...ON_A_DETOUR }, detour: ELASTIC },
  "careful elastic": { strategy: { ...CAREFUL, ...ON_A_DETOUR }, detour: ELASTIC },
  ray: { strategy: { ...FAST, ...ON_A_DETOUR }, detour: RECESSION },
} satisfies Record<string, Route>;

export type RouteName = keyof typeof ROUTES;

export const FIRST_ROUTE: RouteName = "direct";

/** What to try, in order, after the first route ended without an answer. */
export function routesAfter(ending: Ending, nearlyOptimal: boolean): RouteName[] {
  // What is left may be a faint conflict, or a faint slope that goes on for ever.
  if (nearlyOptimal) return ["careful", "elastic", "ray", "unbalanced"];
  if (ending === "infeasible") return ["elastic", "ray", "careful", "careful elastic", "distant", "unbalanced"];
  if (ending === "unbounded") return ["ray", "elastic", "distant", "careful", "unbalanced"];
  return ["ray", "careful", "elastic", "distant", "unbalanced", "careful elastic"];
}
