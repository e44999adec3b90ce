import { counted, describeProblem, formatNumber, formatSeconds, reasonFor } from "../solver/log.js";
import type { Problem } from "../solver/model/problem.js";
import type { Solution } from "../solver/model/solution.js";
import { verifySolution } from "../solver/proof/verify.js";
import { type Content, clip, type Html, html } from "./html.js";
import { explanationSection } from "./job-explanation.js";
import { bindingRowsSection, variablesSection } from "./job-tables.js";
import { badge, bar, figures, masthead, page, section, table, widget } from "./layout.js";
import { isProven, STATUS_LABELS } from "./status.js";
import type { Series } from "./widgets.js";

const MOST_POINTS = 1000;
const MOST_WARNINGS = 50;
const LONGEST_SENTENCE = 2000;

export interface JobPageContext {
  readonly title: string;
  /** Adds the bounds, the binding rows and the limits that the proof was held to. */
  readonly problem?: Problem;
}

/** report.html: one file, which needs no network. */
export function renderJobPage(solution: Solution, { title, problem }: JobPageContext): string {
  const { status, explanation, objective } = solution;
  const reason = reasonFor(solution);
  const panels = [proofSection(solution, problem), timeSection(solution)].filter(Boolean);
  return page(
    `${STATUS_LABELS[status]}: ${clip(title)}`,
    html`${masthead("job", title)}
<header class="${status}">${badge(status)}<h1>${verdict(solution)}</h1>
${reason !== null && html`<p class="reason">${clip(reason, LONGEST_SENTENCE)}</p>`}</header>
${explanation && explanationSection(explanation)}
${warningsSection(solution.warnings)}
${headlineFigures(solution)}
${panels.length > 0 && html`<div class="columns">${panels}</div>`}
${convergenceSection(solution)}
${status === "optimal" && problem && bindingRowsSection(solution, problem)}
${objective !== null && variablesSection(solution, problem)}
${footer(solution)}`,
  );
}

const REFUSALS = {
  invalid: "The file or its settings are not valid.",
  nonconvex: "The problem is not convex.",
  unsupported: "The file needs something that Quadrille does not support.",
  too_large: "The problem is too large.",
  crashed: "The job crashed at every attempt.",
};

function verdict({ status, error, objective, problem, explanation }: Solution): string {
  if (error) return REFUSALS[error.kind];
  if (status === "primal_infeasible") return "The problem has no feasible point.";
  if (status === "dual_infeasible") {
    const feasible = explanation?.kind === "ray" && explanation.feasiblePointKnown;
    return feasible ? "The objective improves without limit." : "The problem has no finite optimum.";
  }
  if (status !== "optimal" || objective === null) return "No answer was proven.";
  return `The ${problem?.sense === "maximize" ? "maximum" : "minimum"} is ${formatNumber(objective)}.`;
}

function warningsSection(warnings: readonly string[]): Content {
  if (warnings.length === 0) return null;
  const items = warnings.slice(0, MOST_WARNINGS).map((warning) => html`<li>${clip(warning, LONGEST_SENTENCE)}</li>`);
  const note = warnings.length > items.length && `The first ${items.length} of ${counted(warnings.length)}.`;
  return section("Warnings", note, html`<ul class="warnings">${items}</ul>`);
}

function headlineFigures({ status, error, objective, iterations, seconds, problem }: Solution): Content {
  if (error) return null;
  return figures([
    status === "unknown" && objective !== null && ["Best objective, unproven", formatNumber(objective, 8)],
    problem !== undefined && ["Variables", counted(problem.variables)],
    problem !== undefined && ["Rows", counted(problem.rows)],
    ["Iterations", counted(iterations)],
    ["Solve time", formatSeconds(seconds.solve)],
  ]);
}

function proofSection(solution: Solution, problem: Problem | undefined): Content {
  const { status, residuals, dualObjective } = solution;
  const checks = problem && isProven(status) ? verifySolution(problem, solution).checks : [];
  const dual = dualObjective !== null && ` The dual objective is ${formatNumber(dualObjective)}.`;
  if (checks.length > 0) {
    const rows = checks.map(({ name, value, limit }) => [
      name,
      formatNumber(value, 2),
      formatNumber(limit, 2),
      value <= limit ? html`<b class="mark optimal">holds</b>` : html`<b class="mark failed">fails</b>`,
    ]);
    const columns = { Check: "text", Found: "number", Allowed: "number", "": "number" } as const;
    return section("Proof", ["Checked on the problem as stated.", dual], table(columns, rows));
  }
  if (!residuals) return null;
  const rows = Object.entries(residuals).map(([name, value]) => [name, formatNumber(value, 2)]);
  const note = ["Absolute, on the problem as stated.", dual];
  return section("Residuals", note, table({ Residual: "text", Found: "number" }, rows));
}

function timeSection({ error, seconds }: Solution): Content {
  const total = seconds.read + seconds.solve;
  if (error || total === 0) return null;
  const phases = Object.entries(seconds.phases ?? {});
  const rest = phases.reduce((left, [, spent]) => left - spent, seconds.solve);
  const parts: [string, number][] = [["reading", seconds.read], ...phases, [phases.length ? "other" : "solving", rest]];
  const longest = Math.max(...parts.map(([, spent]) => spent));
  const rows = parts
    .filter(([, spent]) => spent >= total / 200)
    .map(([name, spent]) => [name, formatSeconds(spent), bar(spent / longest)]);
  const note = `${formatSeconds(total)} in all.`;
  return section("Where the time went", note, table({ Phase: "text", Time: "number", "": "text" }, rows));
}

function convergenceSection({ history, settings }: Solution): Content {
  if (history.length < 2) return null;
  const stride = Math.ceil(history.length / MOST_POINTS);
  // A change of route can repeat an iteration's number, and the plot needs them to rise.
  const points = history.filter(
    ({ iteration }, k) => k === history.length - 1 || (k % stride === 0 && iteration < history[k + 1].iteration),
  );
  const line = (label: string, key: "primal" | "dual" | "gap"): Series => ({
    label,
    colour: key,
    style: "line",
    values: points.map((point) => (point[key] > 0 ? Number(point[key].toPrecision(3)) : null)),
  });
  const routes = [...new Set(history.map(({ route }) => route))];
  return section(
    "Convergence",
    ["Relative residuals at each iteration.", routes.length > 1 && ` Routes taken: ${routes.join(", ")}.`],
    widget({
      widget: "chart",
      description: "The primal residual, dual residual and gap at each iteration",
      xLabel: "Iteration",
      x: points.map(({ iteration }) => iteration),
      unit: "number",
      series: [
        line("Primal", "primal"),
        line("Dual", "dual"),
        line("Gap", "gap"),
        { label: "Tolerance", colour: "muted", style: "dashed", values: points.map(() => settings.tolerance) },
      ],
    }),
  );
}

function footer({ problem, settings }: Solution): Html {
  const chosen = Object.entries(settings).filter(([, value]) => value !== undefined);
  return html`<footer>${problem && html`<p>${problem.name && `${clip(problem.name)}: `}${describeProblem(problem)}.</p>`}
<p>Settings: ${chosen.map(([name, value]) => `${name} ${formatNumber(value)}`).join(", ")}.</p></footer>`;
}
