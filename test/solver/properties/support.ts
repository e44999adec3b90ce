import { expect } from "vitest";
import { readProblem } from "../../../solver/formats/read.js";
import type { Problem } from "../../../solver/model/problem.js";
import { resolveSettings, type Settings } from "../../../solver/model/settings.js";
import type { Solution } from "../../../solver/model/solution.js";
import { verifySolution } from "../../../solver/proof/verify.js";
import { type CoreOptions, solveProblem } from "../../../solver/solve.js";

export const seeds = (count: number) => Array.from({ length: count }, (_, k) => k + 1);

export function solve(problem: Problem, settings: Partial<Settings> = {}, options?: CoreOptions) {
  return solveProblem(problem, resolveSettings(settings), options);
}

/** A problem from the parts of an LP file. */
export function lp(objective: string, rows: string[] = [], bounds: string[] = []) {
  const [sense, ...terms] = objective.split(" ");
  const lines = [sense, ` obj: ${terms.join(" ")}`, "Subject To", ...rows, "Bounds", ...bounds, "End"];
  return readProblem(lines.join("\n"), { fileName: "test.lp" });
}

/** The status, the objective to 1e-6 after dividing by `unit`, and a proof that passes. */
export function expectAnswer(
  problem: Problem,
  solution: Solution,
  { status, objective }: { status: string; objective: number | null },
  label: string,
  unit = 1,
) {
  expect(solution.status, label).toBe(status);
  expect(verifySolution(problem, solution).failures, label).toEqual([]);
  if (objective === null) return;
  const error = Math.abs((solution.objective ?? Number.NaN) / unit - objective);
  expect(error, label).toBeLessThanOrEqual(1e-6 * Math.max(1, Math.abs(objective)));
}
