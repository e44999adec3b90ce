// The lines of solver.log, and the sentences that the pages share with it.
import type { ConflictMember } from "./model/explanation.js";
import type { Plan } from "./model/hooks.js";
import type { Problem } from "./model/problem.js";
import { DEFAULT_SETTINGS, type Settings } from "./model/settings.js";
import { ACTIVE_SET, type Iteration, type Solution, type StopReason } from "./model/solution.js";
import type { ProblemSummary } from "./model/summary.js";
import { summarise } from "./model/summary.js";
import { BOUND_DIGITS, shortNumber } from "./model/wording.js";
import { counted, formatNumber, formatSeconds, printable, scientific } from "./text.js";

const MOST_VALUES = 10;
const MOST_REPAIRS = 5;

export function describeProblem({
  type,
  sense,
  variables,
  rows,
  quadraticRows,
  cones,
  nonzeros,
}: ProblemSummary): string {
  const quadratic = quadraticRows > 0 ? ` (${counted(quadraticRows)} quadratic)` : "";
  const sizes = [counted(variables, "variable"), counted(rows, "row") + quadratic, counted(nonzeros, "nonzero")];
  if (cones) sizes.splice(2, 0, counted(cones, "cone"));
  return `${type} to ${sense}, with ${sizes.join(", ")}`;
}

const STOPS: Record<string, string | undefined> = {
  time_limit: "The time limit was reached before a proof.",
  iteration_limit: "The iteration limit was reached before a proof.",
  stalled: "Progress stalled before a proof.",
  cancelled: "The solve was cancelled before a proof.",
  diverged: "The iterates diverged: the problem may be unbounded without a ray.",
} satisfies Record<StopReason, string>;

/** Why the solution is not an optimum, in the user's own names; null when it is one. */
export function reasonFor({
  status,
  reason,
  error,
  explanation,
}: Pick<Solution, "status" | "reason" | "error" | "explanation">): string | null {
  if (status === "optimal") return null;
  if (error) {
    const located = error.line === undefined || new RegExp(`\\bline ${error.line}\\b`, "i").test(error.message);
    return located ? error.message : `Line ${error.line}: ${error.message}`;
  }
  if (status === "primal_infeasible") return explanation?.summary ?? reason ?? "No point meets every row and bound.";
  if (status === "dual_infeasible") return explanation?.summary ?? "The objective improves without end along a ray.";
  return STOPS[reason ?? ""] ?? reason ?? "No proof was reached.";
}

/** How far each of a conflict's limits must move, if it alone does. */
export function repairsFor({ explanation }: Pick<Solution, "explanation">): string[] {
  return explanation?.kind === "conflict" ? explanation.members.flatMap(repairOf) : [];
}

function repairOf({ type, name, side, bound, needed, sufficient }: ConflictMember): string[] {
  if (needed === undefined) return [];
  const figure = (value: number): string => roundedAway(type === "cone" ? -value : value, bound);
  const move =
    type === "cone"
      ? `The head of cone "${name}" must rise by at least ${figure(needed)}.`
      : `The ${side} bound of ${type} "${name}" must be at ${side === "lower" ? "most" : "least"} ${figure(needed)}, not ${shortNumber(bound, BOUND_DIGITS)}.`;
  if (sufficient === undefined) return [`${move} The rest of the problem may still stand in the way.`];
  const isSame = Math.abs(sufficient - needed) <= 1e-6 * Math.abs(needed - bound);
  return [`${move} ${isSame ? "That" : `With the rest of the problem, ${figure(sufficient)}`} is enough.`];
}

/** Six digits, or enough for three of the move, rounded away from the bound unless the rest is only the solver's error. */
function roundedAway(value: number, bound: number): string {
  const move = value - bound;
  const [ofValue, ofMove] = [value, move].map((number) => Math.floor(Math.log10(Math.abs(number) || 1)));
  const digits = Math.min(17, Math.max(6, ofValue - ofMove + 3));
  const nearest = Number(value.toPrecision(digits));
  const isShort = Math.sign(move) * (value - nearest) > Math.min(1e-9 * Math.abs(value), 1e-6 * Math.abs(move));
  return shortNumber(isShort ? nearest + Math.sign(move) * 10 ** (ofValue + 1 - digits) : nearest, digits);
}

export function logField(label: string, text: string): string {
  return `${label.padEnd(12)}${printable(text)}\n`;
}

export function describeSettings(settings: Settings): string {
  const { tolerance, absoluteTolerance, timeLimit, maxIterations, threads, convexityTolerance, memoryLimit } = settings;
  const parts = [
    `tolerance ${formatNumber(tolerance)}`,
    absoluteTolerance !== undefined && `absolute tolerance ${formatNumber(absoluteTolerance)}`,
    convexityTolerance !== DEFAULT_SETTINGS.convexityTolerance &&
      `convexity tolerance ${formatNumber(convexityTolerance)}`,
    timeLimit !== undefined && `time limit ${formatNumber(timeLimit)} s`,
    memoryLimit !== undefined && `memory limit ${formatNumber(memoryLimit)} MB`,
    `at most ${counted(maxIterations, "iteration")}`,
    counted(threads, "thread"),
  ];
  return parts.filter(Boolean).join(", ");
}

export function logHeader(problem: Problem, settings: Settings): string {
  return (
    logField("Problem", (problem.name && `${problem.name}: `) + describeProblem(summarise(problem))) +
    logField("Settings", describeSettings(settings))
  );
}

const COLUMNS = [
  ["iter", 4],
  ["objective", 16],
  ["dual objective", 16],
  ["primal", 8],
  ["dual", 8],
  ["gap", 8],
  ["step", 5],
  ["time", 8],
] as const;

function tableLine(cells: readonly string[], route: string): string {
  return `${cells.map((cell, k) => cell.padStart(COLUMNS[k][1])).join(" ")}  ${route}\n`;
}

/** Ends with the headings of the iteration lines that follow. */
function tableHead(): string {
  const headings = COLUMNS.map(([heading]) => heading);
  return `\n${tableLine(headings, "route")}`;
}

export function logPlan({ variables, rows, factorNonzeros, flops, bytes }: Plan): string {
  const factor = `${counted(factorNonzeros, "nonzero")}, ${formatNumber(flops, 3)} flops`;
  return [
    logField("Presolved", `${counted(variables, "variable")}, ${counted(rows, "row")}`),
    logField("Factor", `${factor}, about ${Math.ceil(bytes / 2 ** 20)} MB in all`),
    tableHead(),
  ].join("");
}

export function logIteration(line: Iteration): string {
  const cells = [
    String(line.iteration),
    ...[line.objective, line.dualObjective].map((value) => scientific(value, 8)),
    ...[line.primal, line.dual, line.gap].map((value) => scientific(value, 1)),
    line.step.toFixed(2),
    `${line.seconds.toFixed(line.seconds < 100 ? 3 : 0)}s`,
  ];
  return (line.route === ACTIVE_SET ? tableHead() : "") + tableLine(cells, line.route);
}

/** Only for a problem small enough to take in at a glance. */
function logValues({ variables: { names, values } }: Solution): string {
  if (names.length > MOST_VALUES) return "";
  return logField("Values", names.map((name, j) => `${name} = ${formatNumber(values[j], 7)}`).join(", "));
}

export function logSummary(solution: Solution): string {
  const { status, error, objective, residuals, seconds } = solution;
  const reason = reasonFor(solution);
  const errors = Object.entries(residuals ?? {}).map(([name, value]) => `${name} ${scientific(value, 1)}`);
  const work = `${counted(solution.iterations, "iteration")} in ${formatSeconds(seconds.solve)}`;
  return [
    "\n",
    logField("Status", error ? `${status} (${error.kind})` : status),
    reason === null ? "" : logField("Reason", reason),
    ...repairsFor(solution)
      .slice(0, MOST_REPAIRS)
      .map((repair) => logField("Repair", repair)),
    objective === null ? "" : logField(status === "optimal" ? "Objective" : "Best point", formatNumber(objective)),
    status === "optimal" ? logValues(solution) : "",
    residuals === null ? "" : logField("Residuals", errors.join(", ")),
    ...(solution.failures ?? []).map((failure) => logField("Not proven", failure)),
    error ? "" : logField("Time", `${work}, after ${formatSeconds(seconds.read)} of reading`),
    ...solution.warnings.map((warning) => logField("Warning", warning)),
  ].join("");
}
