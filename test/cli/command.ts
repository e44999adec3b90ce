// Runs the built command as a user would.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll } from "vitest";

export const COMMAND = resolve("dist/cli/quadrille.cjs");
export const ESCAPE = "\u001b";

export const example = (name) => resolve("examples", name);
export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

const root = mkdtempSync(join(tmpdir(), "quadrille-cli-"));
const running = new Set();
afterAll(() => {
  for (const child of running) child.kill();
  rmSync(root, { recursive: true, force: true, maxRetries: 5 });
});

/** A new folder that holds `files`. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(root, "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Nothing of the developer's own AWS set-up reaches the command. */
const ENVIRONMENT = {
  PATH: process.env.PATH,
  HOME: root,
  TERM: "xterm",
  AWS_EC2_METADATA_DISABLED: "true",
};

/** Node's arguments for a script that runs before the command. */
export function preload(source) {
  return ["--require", join(folderWith({ "preload.cjs": source }), "preload.cjs")];
}

export function start(args, { cwd = root, env = {}, node = [], script = COMMAND } = {}) {
  const child = spawn(process.execPath, [...node, script, ...args], { cwd, env: { ...ENVIRONMENT, ...env } });
  running.add(child);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const ended = new Promise((done) =>
    child.on("close", (code, signal) => {
      running.delete(child);
      done({ code, signal, ...output });
    }),
  );
  const printed = (pattern, name = "stdout") =>
    new Promise((found, fail) => {
      const look = () => pattern.test(output[name]) && found(output[name]);
      child[name].on("data", look);
      look();
      ended.then(() => fail(new Error(`The command ended without ${pattern}:\n${output.stdout}${output.stderr}`)));
    });
  return { child, ended, printed };
}

export const run = (args, options) => start(args, options).ended;
