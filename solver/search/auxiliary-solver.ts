import type { SolveAux } from "../explain/auxiliary.js";
import type { Resources } from "../ipm/prepare.js";
import { Interruption } from "../model/clock.js";
import { ProblemError } from "../model/errors.js";
import { DEFAULT_SETTINGS, type Settings } from "../model/settings.js";
import { emptySolution, type StopReason } from "../model/solution.js";
import { answerFindings, unknownFindings } from "./findings.js";
import { Search } from "./search.js";

/** Solves what explaining and probing ask about: problems known to be convex, under the caller's deadline. */
export function auxiliarySolver(given: Settings, resources: Resources): SolveAux {
  const tolerance = Math.min(given.tolerance, DEFAULT_SETTINGS.tolerance);
  return (problem, own) => {
    const settings = { ...DEFAULT_SETTINGS, tolerance, ...own };
    const search = new Search(problem, settings, { ...resources, cache: undefined }, {});
    let stop: StopReason = "stalled";
    try {
      search.run();
    } catch (error) {
      if (error instanceof Interruption) stop = error.reason;
      else if (!(error instanceof ProblemError)) throw error;
    }
    const { answer, nearest } = search.judge;
    const findings = answer ? answerFindings(problem, answer) : unknownFindings(problem, stop, nearest);
    return { ...emptySolution(findings.status, settings), ...findings };
  };
}
