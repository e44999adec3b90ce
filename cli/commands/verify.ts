import type { Command } from "commander";
import { solutionFromJson } from "../../solver/formats/solution.js";
import { ProblemError } from "../../solver/model/errors.js";
import type { Problem } from "../../solver/model/problem.js";
import type { Settings } from "../../solver/model/settings.js";
import { formatNumber, printable } from "../../solver/text.js";
import { verifyAnswer } from "../../solver/verify.js";
import { EXIT } from "../errors.js";
import { readBytes, readProblemFile } from "../files.js";
import {
  addExamples,
  addReadOptions,
  type ReadFlags,
  readOptionsOf,
  type SettingFlags,
  settingsOf,
} from "../options.js";
import { paint, printJson, printLines } from "../terminal.js";

type Verification = ReturnType<typeof verifyAnswer> & { readonly status?: string; readonly tolerance?: number };

export function addVerify(program: Command): void {
  const command = program
    .command("verify")
    .summary("check a solution against its problem")
    .description("Check a solution.json against its problem, without solving. Exits 0 if it holds, and 1 if not.")
    .argument("<file>", "the problem")
    .argument("<solution>", "its solution.json")
    .option("--tolerance <t>", "hold it to this, and not to the tolerance that it states")
    .option("--json", "print the checks as JSON")
    .action(verify);
  addExamples(addReadOptions(command), "verify model.mps results/model.mps/solution.json");
}

function verify(file: string, solutionFile: string, flags: { json?: boolean } & SettingFlags & ReadFlags): void {
  const overrides = settingsOf(flags);
  const verification = check(readProblemFile(file, readOptionsOf(flags)), readBytes(solutionFile), overrides);
  process.exitCode = verification.holds ? EXIT.proven : EXIT.unproven;
  if (flags.json) printJson(verification);
  else printLines(describe(verification));
}

function check(problem: Problem, content: Uint8Array, overrides: Partial<Settings>): Verification {
  try {
    const solution = solutionFromJson(content);
    const settings = { ...solution.settings, ...overrides };
    const { status } = solution;
    return { status, tolerance: settings.tolerance, ...verifyAnswer(problem, { ...solution, settings }) };
  } catch (error) {
    if (error instanceof ProblemError)
      return { holds: false, failures: [`It is not a solution.json. ${error.message}`], checks: [] };
    throw error;
  }
}

function describe({ holds, failures, checks, status, tolerance }: Verification): string[] {
  const width = Math.max(0, ...checks.map(({ name }) => name.length));
  const lines = checks.map(({ name, value, limit }) => {
    const figures = `${formatNumber(value, 2).padStart(8)} ${value <= limit ? "<=" : "> "} ${formatNumber(limit, 2)}`;
    return `${name.padEnd(width)}  ${figures}`;
  });
  const claim = status === "optimal" ? `optimal, to a tolerance of ${formatNumber(tolerance ?? 0)}` : status;
  const verdict = holds ? paint(`The solution holds: ${claim}.`, "green") : paint("The solution does not hold.", "red");
  return [...lines, verdict, ...failures.map((failure) => `  ${printable(failure)}`)];
}
