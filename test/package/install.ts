// Installs the package in a new project, as a user would.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { environmentWith } from "../library/project.js";

export async function run(cwd: string, command: string, args: string[], variables = {}) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: environmentWith(variables) })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

export async function pack(folder: string) {
  const output = await run(".", "npm", ["pack", "--json", "--pack-destination", folder]);
  return join(folder, Object.values(JSON.parse(output))[0].filename);
}

/** The URL of a repository that holds the working tree as it would be committed: nothing built, nothing installed. */
export async function commit(folder: string) {
  const files = await run(".", "git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const file of files.split("\0").filter((path) => existsSync(path))) cpSync(file, join(folder, file));
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-qm", "Test"]]) await run(folder, "git", args);
  return `git+${pathToFileURL(folder)}`;
}

export async function install(project: string, source: string) {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true }');
  cpSync("examples/qo1.qps", join(project, "qo1.qps"));
  const types = `@types/node@${JSON.parse(readFileSync("node_modules/@types/node/package.json", "utf8")).version}`;
  await run(project, "npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source, types]);
}
