import type { LayoutCache } from "../solver/linalg/analysis.js";
import { logHeader, logIteration, logPlan, logSummary } from "../solver/log.js";
import type { SolveHooks } from "../solver/model/hooks.js";
import { toProblem } from "../solver/model/input.js";
import { resolveSettings } from "../solver/model/settings.js";
import { solveProblem } from "../solver/solve.js";
import { type SolveRequest, solutionReply } from "./messages.js";
import { exitIfOrphaned, reportProgress, send } from "./python.js";

const analyses: LayoutCache = new Map();

const log = (text: string): void => send({ type: "log", text });

const LOGGING: SolveHooks = {
  onPlan: (plan) => log(logPlan(plan)),
  onIteration: (iteration) => log(logIteration(iteration)),
};

function progressHooks(): SolveHooks {
  const report = reportProgress();
  return { onIteration: ({ iteration }) => report(iteration) };
}

/** On this thread, as a hop to another would cost more than a small solve. Python cancels by ending the process. */
export function solveOne(request: SolveRequest): void {
  const [problem, settings] = [toProblem(request.problem), resolveSettings(request.settings)];
  const hooks = { ...(request.verbose ? LOGGING : progressHooks()), cancelled: exitIfOrphaned };
  if (request.verbose) log(logHeader(problem, settings));
  const solution = solveProblem(problem, settings, { ...hooks, cache: analyses, start: request.start });
  if (request.verbose) log(logSummary(solution));
  send(solutionReply(solution));
}
