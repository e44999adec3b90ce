import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { buildSync } from "esbuild";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { environmentWith } from "../library/project.js";
import { commit, install, pack, run } from "./install.js";

const SOLVED = "true -2.500000 -2.500000 -2.500000\n";
const root = mkdtempSync(join(tmpdir(), "quadrille package "));
let tarball = "";

beforeAll(async () => {
  tarball = await pack(root);
  const url = await commit(join(root, "repository"));
  await Promise.all([install(join(root, "tarball"), tarball), install(join(root, "git"), url)]);
});

afterAll(() => rmSync(root, { recursive: true, force: true }));

test("publint has nothing to say", async () => {
  const bytes = new Uint8Array(readFileSync(tarball));
  expect((await publint({ pack: { tarball: bytes.buffer }, strict: true })).messages).toEqual([]);
});

test("a git URL installs the same files as the tarball", () => {
  const contents = (source: string) => {
    const folder = join(root, source, "node_modules/quadrille");
    const files = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
    // V8's bytecode differs from one build to the next.
    const digest = (name) =>
      !name.endsWith(".cache") &&
      createHash("sha256")
        .update(readFileSync(join(folder, name)))
        .digest("hex");
    return Object.fromEntries(files.map((name) => [name, digest(name)]));
  };
  expect(contents("git")).toEqual(contents("tarball"));
});

test.each(["tarball", "git"])("installed from %s, quadrille solve works, and the CDK is not there", async (source) => {
  const modules = join(root, source, "node_modules");
  const output = await run(join(root, source), join(modules, ".bin/quadrille"), ["solve", "qo1.qps", "--json"]);
  expect(JSON.parse(output)).toMatchObject({ status: "optimal", objective: expect.closeTo(-2.5, 7) });
  expect(["aws-cdk-lib", "constructs"].filter((name) => existsSync(join(modules, name)))).toEqual([]);
});

describe("from ES modules and from CommonJS, with types", () => {
  const project = join(root, "tarball");
  const command = join(project, "node_modules/.bin/quadrille");
  const node = (args: string[], variables = {}) => run(project, process.execPath, args, variables);

  /** Checks a program's types as an ES module and as CommonJS, and returns the two scripts that it compiles to. */
  async function compile(name: string, ...flags: string[]) {
    const sources = [`${name}.mts`, `${name}.cts`];
    for (const file of sources) cpSync(`test/package/programs/${name}.ts`, join(project, file));
    const options = "--strict --module node16 --target es2022 --lib es2022 --types node".split(" ");
    await node([resolve("node_modules/typescript/bin/tsc"), ...options, ...flags, ...sources]);
    return [`${name}.mjs`, `${name}.cjs`];
  }

  test("quadrille and quadrille/task work, and survive a bundler", async () => {
    for (const script of await compile("solver")) expect(await node([script])).toBe(SOLVED);
    const outfile = join(root, "bundle.mjs");
    const entryPoints = [join(project, "solver.mjs")];
    buildSync({ entryPoints, outfile, bundle: true, minify: true, platform: "node", format: "esm" });
    expect(await node([outfile])).toBe(SOLVED);
  });

  test("quadrille local serves quadrille/client and a remote task", async () => {
    const local = spawn(command, ["local", "--port", "0"], { env: environmentWith(), stdio: ["ignore", "pipe", 2] });
    const ended = once(local, "exit");
    onTestFinished(async () => {
      local.kill("SIGINT");
      await ended;
    });
    const variables = {};
    for await (const line of createInterface(local.stdout)) {
      const [, name, value] = line.match(/export (\w+)=(.*)/) ?? [];
      if (name) variables[name] = value;
      if (line.includes("aws s3 cp")) break;
    }
    local.stdout.resume();
    expect(variables.AWS_ENDPOINT_URL).toMatch(/^http:\/\/127\.0\.0\.1:/);
    for (const script of await compile("client")) expect(await node([script], variables)).toBe("-2.500000 -2.500000\n");
  });

  test("quadrille/cdk synthesises in an app that has the CDK", async () => {
    for (const name of ["aws-cdk-lib", "constructs"]) {
      const link = join(project, "node_modules", name);
      symlinkSync(resolve("node_modules", name), link);
      onTestFinished(() => rmSync(link));
    }
    const scripts = await compile("cdk", "--skipLibCheck");
    for (const template of await Promise.all(scripts.map((script) => node([script, join(project, `${script}.out`)])))) {
      const { Resources } = JSON.parse(readFileSync(template.trim(), "utf8"));
      const types = Object.values(Resources).map(({ Type }) => Type);
      expect(types).toEqual(expect.arrayContaining(["AWS::S3::Bucket", "AWS::SQS::Queue", "AWS::Lambda::Function"]));
    }
  });
});
