import type { BatchRow } from "../report/batch.js";
import { estimateCost } from "../report/cost.js";
import { isProven, STATUS_ORDER } from "../report/status.js";
import type { Solution, Status } from "../solver/model/solution.js";
import { counted, formatNumber, formatSeconds, printable } from "../solver/text.js";
import { EXIT } from "./errors.js";
import { paint, paintStatus, printLines } from "./terminal.js";

/** The memory at which a Lambda function has one whole vCPU. */
const GIGABYTES_A_THREAD = 1769 / 1024;

/** A job that has not ended has a state in place of its status, and no figures. */
export type Outcome = Partial<Pick<BatchRow, "objective" | "iterations" | "seconds" | "reason">> & {
  readonly name: string;
  readonly status: string;
};

export function exitCodeFor(outcomes: readonly Pick<Outcome, "status">[]): number {
  if (outcomes.some(({ status }) => status === "rejected")) return EXIT.refused;
  return outcomes.every(({ status }) => isProven(status)) ? EXIT.proven : EXIT.unproven;
}

/** What the solve would cost in a pipeline, at this speed. */
export function costOnAws({ seconds, settings }: Solution): number {
  return estimateCost({ gigabyteSeconds: (seconds.read + seconds.solve) * settings.threads * GIGABYTES_A_THREAD });
}

/** The row of a problem that has no solution.json. */
export function unsolvedRow(name: string, status: Status, reason: string): BatchRow {
  return { name, status, objective: null, iterations: 0, seconds: 0, cost: 0, reason, link: null };
}

export function outcomeLine({ name, status, objective }: Outcome): string {
  return `${name}: ${status}${typeof objective === "number" ? ` ${formatNumber(objective)}` : ""}`;
}

/** Such as "3 optimal, 1 rejected". */
export function tally(outcomes: readonly Pick<Outcome, "status">[]): string {
  const counts = new Map<string, number>(STATUS_ORDER.toReversed().map((status) => [status, 0]));
  for (const { status } of outcomes) counts.set(status, (counts.get(status) ?? 0) + 1);
  const present = [...counts].filter(([, count]) => count > 0);
  return present.map(([status, count]) => `${counted(count)} ${printable(status)}`).join(", ");
}

/** The closing table, then the reasons. Names come last, where their width cannot break the columns. */
export function printOutcomes(outcomes: readonly Outcome[]): void {
  const headings = ["Status", "Objective", "Iterations", "Time"];
  const cells = outcomes.map(({ status, objective, iterations, seconds }) => [
    printable(status),
    typeof objective === "number" ? formatNumber(objective) : "",
    iterations === undefined || status === "rejected" ? "" : String(iterations),
    seconds === undefined ? "" : formatSeconds(seconds),
  ]);
  const widths = headings.map(({ length }, k) => cells.reduce((width, row) => Math.max(width, row[k].length), length));
  const line = ([status, ...figures]: string[], name: string): string =>
    [
      paintStatus(status, status.padEnd(widths[0])),
      ...figures.map((figure, k) => figure.padStart(widths[k + 1])),
      printable(name),
    ].join("  ");
  const reasons = outcomes.flatMap(({ name, status, reason }) =>
    reason ? [`${paintStatus(status, printable(name))}: ${printable(reason)}`] : [],
  );
  printLines([
    paint(line(headings, "Problem"), "bold"),
    ...outcomes.map(({ name }, k) => line(cells[k], name)),
    ...(reasons.length > 0 ? ["", ...reasons] : []),
    "",
    `${counted(outcomes.length, "problem")}: ${tally(outcomes)}.`,
  ]);
}
