import { readdirSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { readProblem } from "../../solver/formats/read.js";
import { ProblemError } from "../../solver/model/errors.js";
import { DEFAULT_SETTINGS } from "../../solver/model/settings.js";
import { rejectedSolution } from "../../solver/model/solution.js";
import { solveProblem } from "../../solver/solve.js";

const here = (file) => new URL(file, import.meta.url);
const manifest = parse(readFileSync(here("manifest.csv")), { columns: true });

function answer(fileName) {
  try {
    return solveProblem(readProblem(readFileSync(here(fileName)), { fileName }), DEFAULT_SETTINGS);
  } catch (error) {
    if (error instanceof ProblemError) return rejectedSolution(error, DEFAULT_SETTINGS);
    throw error;
  }
}

/** Two files say in their opening comment why they are judged otherwise. */
function allowance(note, objective) {
  if (note === "no-interior") return 1e-3;
  return 1e-6 * Math.max(note === "tiny-objective" ? 0 : 1, Math.abs(objective));
}

it("lists every file in the manifest", () => {
  const files = readdirSync(here(".")).filter((file) => /\.(lp|mps)$/.test(file));
  expect(manifest.map(({ file }) => file).sort()).toEqual(files.sort());
});

it.each(manifest)("$file is $status", ({ file, status, objective, note }) => {
  const solution = answer(file);
  expect(solution.error?.kind ?? solution.status).toBe(status);
  if (status === "optimal") {
    expect(Math.abs(solution.objective - Number(objective))).toBeLessThanOrEqual(allowance(note, Number(objective)));
  }
});
