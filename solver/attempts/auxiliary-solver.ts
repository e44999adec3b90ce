import { Interruption } from "../model/clock.js";
import { asRefusal } from "../model/errors.js";
import type { SolveAux } from "../model/hooks.js";
import { DEFAULT_SETTINGS, type Settings } from "../model/settings.js";
import { emptySolution } from "../model/solution.js";
import { answerFindings, type Findings, unknownFindings } from "./findings.js";
import { Search } from "./search.js";
import type { Resources } from "./system.js";

/** Solves what explaining and probing ask about: problems known to be convex, under the caller's deadline. */
export function auxiliarySolver(given: Settings, resources: Resources): SolveAux {
  const tolerance = Math.min(given.tolerance, DEFAULT_SETTINGS.tolerance);
  return (problem, own) => {
    const settings = { ...DEFAULT_SETTINGS, tolerance, ...own };
    const search = new Search(problem, settings, { ...resources, cache: undefined });
    let findings: Findings;
    try {
      const outcome = resources.workspace.scoped(() => search.run());
      findings =
        "answer" in outcome
          ? answerFindings(problem, outcome.answer)
          : unknownFindings(problem, "stop" in outcome ? outcome.stop : "stalled", search.best);
    } catch (error) {
      if (!(error instanceof Interruption)) asRefusal(error);
      findings = unknownFindings(problem, error instanceof Interruption ? error.reason : "stalled", search.best);
    }
    return { ...emptySolution(findings.status, settings), ...findings };
  };
}
