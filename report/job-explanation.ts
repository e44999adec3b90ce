import { repairsFor } from "../solver/log.js";
import type { Explanation, WeightedVariable } from "../solver/model/explanation.js";
import type { Solution } from "../solver/model/solution.js";
import { BOUND_DIGITS } from "../solver/model/wording.js";
import { counted, formatNumber } from "../solver/text.js";
import { type Content, clip, type Html, html } from "./html.js";
import { bar, section, sentences, table } from "./layout.js";

const MOST_LISTED = 50;

/** What would make an infeasible problem feasible. */
export function repairsSection(solution: Solution): Content {
  const repairs = repairsFor(solution).slice(0, MOST_LISTED);
  const note = "Each figure is for that limit alone, and is proven by a point that meets the others in the conflict.";
  return repairs.length > 0 && section("How far a limit must move", note, sentences(repairs, "repairs"));
}

/** The rows, bounds, cones or variables behind a verdict other than `optimal`. */
export function explanationSection(explanation: Explanation): Html {
  switch (explanation.kind) {
    case "conflict": {
      const members = explanation.members.slice(0, MOST_LISTED);
      const weights = weightCells(members);
      const rows = members.map(({ name, type, side, bound }, k) => [
        clip(name),
        type === "cone" ? "cone" : `${type} ${side === "lower" ? "≥" : "≤"} ${formatNumber(bound, BOUND_DIGITS)}`,
        ...weights[k],
      ]);
      return section(
        "What is in conflict",
        ["Added with these weights, they contradict each other. At least one has to give.", leftOut(rows, explanation)],
        table({ Name: "name", Requirement: "text", Weight: "number", "": "text" }, rows),
      );
    }
    case "ray": {
      const start = explanation.feasiblePointKnown
        ? "A feasible point is known, so the problem is unbounded."
        : "No feasible point is known, so the problem is either unbounded or infeasible.";
      const note = `Moving the variables in these proportions improves the objective and never meets a bound. ${start}`;
      return direction("The improving ray", note, explanation);
    }
    case "curvature": {
      const where = explanation.row === null ? "The objective" : html`Row <b>${clip(explanation.row)}</b>`;
      const note = html`${where} curves the wrong way when the variables move in these proportions.`;
      return direction("The direction of wrong curvature", note, explanation);
    }
  }
}

function direction(heading: string, note: Content, list: { variables: WeightedVariable[]; count: number }): Html {
  const variables = list.variables.slice(0, MOST_LISTED);
  const weights = weightCells(variables);
  const rows = variables.map(({ name }, k) => [clip(name), ...weights[k]]);
  return section(heading, [note, leftOut(rows, list)], table({ Variable: "name", Move: "number", "": "text" }, rows));
}

function weightCells(entries: readonly { weight: number }[]): Content[][] {
  const heaviest = Math.max(...entries.map(({ weight }) => Math.abs(weight)));
  return entries.map(({ weight }) => [formatNumber(weight, 6), bar(Math.abs(weight) / heaviest)]);
}

function leftOut(shown: readonly unknown[], { count }: { count: number }): Content {
  return count > shown.length && ` Shown: the chief ${shown.length} of ${counted(count, "member")}.`;
}
