// A user's project that has the built package, for running programs as they are written.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll } from "vitest";

/** None of the AWS configuration of whoever runs the tests reaches a program. */
export function environmentWith(variables = {}) {
  const own = Object.entries(process.env).filter(([name]) => !name.startsWith("AWS_"));
  return { ...Object.fromEntries(own), AWS_EC2_METADATA_DISABLED: "true", NO_COLOR: "1", ...variables };
}

export function makeProject() {
  const cwd = mkdtempSync(join(tmpdir(), "quadrille-project-"));
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("."), join(cwd, "node_modules/quadrille"), "junction");
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  cpSync("examples", join(cwd, "examples"), { recursive: true });

  const run = async (args: string[], variables = {}) =>
    (await promisify(execFile)(process.execPath, args, { cwd, env: environmentWith(variables) })).stdout;
  return { run, evaluate: (source: string, variables = {}) => run(["--input-type=module", "-e", source], variables) };
}
