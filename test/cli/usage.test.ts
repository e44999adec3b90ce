import { cpSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, example, folderWith, readJson, run } from "./command.js";

const COMMANDS = ["solve", "verify", "convert", "local", "submit", "status", "logs", "cancel", "retry", "batch run"];
const qo1 = example("qo1.qps");

test.each(COMMANDS)("%s --help has an example", async (command) => {
  const { code, stdout } = await run([...command.split(" "), "--help"]);
  expect(code).toBe(0);
  expect(stdout).toMatch(new RegExp(`^Examples?:\n  quadrille ${command}`, "m"));
});

test("--version is the package's", async () => {
  expect((await run(["--version"])).stdout).toBe(`${readJson("package.json").version}\n`);
});

test.each([
  [[], "Usage:"],
  [["slove"], "Did you mean solve?"],
  [["solve"], "missing required argument"],
  [["solve", qo1, "--tolerence", "1"], "Did you mean --tolerance?"],
  [["solve", qo1, "--tolerance", "0,1"], "tolerance"],
  [["solve", qo1, "--threads", "0"], "threads"],
  [["solve", qo1, "--also", "sol"], "--also needs --out"],
  [["solve", qo1, "--out", "taken"], "Cannot make the folder"],
  [["solve", "."], "holds no file"],
  [["local", "--port", "http"], "A port is"],
  [["local", "--port", "0", "--slice-seconds", "0"], "above 0"],
  [["status"], "--bucket"],
  [["cancel"], "--all"],
  [["submit", qo1, "--scheduled", "--wait"], "cannot be used with"],
])("%j is wrong usage", async (args, message) => {
  const { code, stdout, stderr } = await run(args, { cwd: folderWith({ taken: "" }) });
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^ +at /m);
});

test("the command runs when its saved bytecode is of no use", async () => {
  const copy = folderWith();
  cpSync(dirname(COMMAND), copy, { recursive: true });
  writeFileSync(join(copy, "main.cache"), Buffer.alloc(4096, 1));
  const { stdout } = await run(["solve", qo1, "--json"], { script: join(copy, "quadrille.cjs") });
  expect(JSON.parse(stdout).objective).toBeCloseTo(-2.5, 7);
});
