import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join, resolve } from "node:path";
import { DeleteObjectCommand, PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { afterAll, beforeAll, expect, test } from "vitest";
import { PipelineClient } from "../../jobs/client.js";
import { example, folderWith, readJson, run, start } from "./command.js";
import { lpWithMinimum, slowProblem } from "./problems.js";

let local: ReturnType<typeof start>;
let env: Record<string, string>;
let s3: S3Client;
const remote = (args, cwd = undefined) => run(args, { cwd, env });
const json = async (args, cwd = undefined) => JSON.parse((await remote([...args, "--json"], cwd)).stdout);

beforeAll(async () => {
  local = start(["local", "--port", "0"]);
  const greeting = await local.printed(/aws s3 cp .*quadrille submit/s);
  env = Object.fromEntries([...greeting.matchAll(/export (\w+)=(\S+)/g)].map(([, name, value]) => [name, value]));
  expect(env.AWS_ENDPOINT_URL).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  const credentials = { accessKeyId: "local", secretAccessKey: "local" };
  s3 = new S3Client({ endpoint: env.AWS_ENDPOINT_URL, region: "us-east-1", credentials, forcePathStyle: true });
});

afterAll(async () => {
  local.child.kill("SIGINT");
  expect((await local.ended).code).toBe(0);
});

test("submit --wait prints one file's log and downloads its results, and status and logs find the job", async () => {
  const cwd = folderWith({ "é +1.lp": lpWithMinimum(4), "results/é +1.lp/solution.sol": "an earlier solve" });
  const { code, stdout, stderr } = await remote(["submit", "é +1.lp", "--wait", "--tolerance", "1e-7"], cwd);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "Uploaded incoming/é +1.lp.\n" });
  expect(stdout).toMatch(/^Objective +4$/m);
  expect(readJson(cwd, "results/é +1.lp/solution.json").settings.tolerance).toBe(1e-7);
  expect(existsSync(join(cwd, "results/é +1.lp/solution.sol"))).toBe(false);
  const [statuses, logs] = await Promise.all([json(["status", "é +1.lp"]), remote(["logs", "incoming/é +1.lp"])]);
  expect(statuses).toMatchObject([{ key: "incoming/é +1.lp", state: "done", outcome: { status: "optimal" } }]);
  expect(logs.stdout).toBe(readFileSync(join(cwd, "results/é +1.lp/solver.log"), "utf8"));
});

test("submit of many goes on past bad files, and ends with a summary", async () => {
  const cwd = folderWith({ "in/many/a.lp": lpWithMinimum(1), "in/many/bad.lp": "Dear all," });
  const { code, stdout } = await remote(["submit", "in", "absent.lp", "--out", "out", "--json"], cwd);
  const { jobs } = JSON.parse(stdout);
  expect(code).toBe(2);
  expect(jobs).toMatchObject([
    { name: "absent.lp", status: "rejected", link: null },
    { name: "incoming/many/bad.lp", status: "rejected", link: "many/bad.lp/report.html" },
    { name: "incoming/many/a.lp", status: "optimal", link: "many/a.lp/report.html" },
  ]);
  expect(existsSync(join(cwd, "out", jobs[2].link))).toBe(true);
  expect((await remote(["status", "many"])).stdout).toContain("2 problems: 1 optimal, 1 rejected.");
});

test("cancel ends a job that logs --follow is watching, and retry starts it again", async () => {
  const cwd = folderWith({ "slow.lp": slowProblem(20_000) });
  expect((await remote(["submit", "slow.lp"], cwd)).stdout).toBe("incoming/slow.lp\n");
  const following = remote(["logs", "slow.lp", "--follow"]);
  expect(await json(["cancel", "--all"])).toMatchObject([{ key: "incoming/slow.lp", round: 0 }]);
  expect((await following).stdout).toMatch(/^Reason +The solve was cancelled/m);
  expect(await json(["retry", "--all"])).toMatchObject([{ key: "incoming/slow.lp", round: 1 }]);
  expect(await json(["cancel", "slow.lp"])).toMatchObject([{ round: 1 }]);
});

test("batch run solves what was scheduled, and then only what has changed", async () => {
  const cwd = folderWith({ "a.lp": lpWithMinimum(1), "b.lp": lpWithMinimum(2) });
  await remote(["submit", ".", "--scheduled"], cwd);
  const first = await remote(["batch", "run", "--wait"]);
  expect(first.code).toBe(0);
  expect(first.stdout).toMatch(/2 problems: 2 optimal\.\nSummary: s3:\/\/quadrille\/batches\/.*summary\.html/);
  expect((await json(["batch", "run", "--wait"])).jobs).toEqual([]);
});

test("submit --scenarios uploads one set, and downloads its tables", async () => {
  const cwd = folderWith({
    "m.json": '{"c":[1],"lower":0,"variableNames":["x"]}',
    "t.csv": "name,lower[x]\na,2\nb,3\n",
  });
  const flags = ["--scenarios", "t.csv", "--wait", "--quiet", "--reports", "failures", "--no-warm-start"];
  expect(await remote(["submit", "m.json", ...flags], cwd)).toMatchObject({
    code: 0,
    stdout: "incoming/m.json.zip: 2 optimal\n",
    stderr: "",
  });
  const folder = join(cwd, "results/m.json.zip");
  expect(readdirSync(folder).sort()).toEqual([
    "solution.json",
    "solutions.jsonl",
    "solver.log",
    "status.json",
    "summary.csv",
    "values.csv",
  ]);
  expect(readFileSync(join(folder, "values.csv"), "utf8")).toBe("problem,variable,value,dual\na,x,2,1\nb,x,3,1\n");
  expect((await remote(["status", "m.json.zip"])).stdout).toMatch(/^set .*2 problems: 2 optimal/ms);
});

test.each([
  [["submit", "in", "--out", "out"], "incoming"],
  [["batch", "run", "--out", "out"], "scheduled"],
])("%j writes one values.csv of the optimal answers", async (command, prefix) => {
  const cwd = folderWith({
    "in/v/a.json": '{"c":[1],"lower":5}',
    "in/v/b.json": '{"c":[1],"lower":null}',
    "out/values.csv": "old",
  });
  if (prefix === "scheduled") await remote(["submit", "in", "--scheduled"], cwd);
  expect(await remote([...command, "--quiet", "--require-optimal"], cwd)).toMatchObject({ code: 1, stderr: "" });
  expect(readFileSync(join(cwd, "out/values.csv"), "utf8")).toMatch(
    new RegExp(`^problem,.*\\n${prefix}/v/a.json,\\w+,5,1\\n$`),
  );
  for (const { link } of readJson(cwd, "out/summary.json").jobs) expect(existsSync(join(cwd, "out", link))).toBe(true);
});

test("status says where uploads belong", async () => {
  expect((await remote(["status", "models/plan.mps"])).stderr).toMatch(
    /upload it under incoming\/.*or under scheduled\//,
  );
});

test("status names a damaged record, and shows the other jobs", async () => {
  await remote(["submit", ".", "--wait"], folderWith({ "desk/a.lp": lpWithMinimum(1) }));
  const damaged = { Bucket: "quadrille", Key: "results/incoming/desk/b.lp/status.json" };
  await s3.send(new PutObjectCommand({ ...damaged, Body: "{" }));
  const { code, stdout, stderr } = await remote(["status", "desk"]);
  await s3.send(new DeleteObjectCommand(damaged));
  expect({ code, stderr }).toEqual({ code: 2, stderr: `1 job cannot be listed: ${damaged.Key} is not JSON.\n` });
  expect(stdout).toContain("1 problem: 1 optimal.");
});

test("no key leads a download out of its folder", async () => {
  const client = new PipelineClient({ bucket: "quadrille", s3 });
  const job = await client.submit("../../up.lp", lpWithMinimum(1));
  await client.wait(job);
  const cwd = folderWith();
  expect((await remote(["retry", job.key, "--out", "a/b/out"], cwd)).code).toBe(0);
  const files = readdirSync(cwd, { recursive: true }).filter((path) => path.endsWith("solution.json"));
  expect(files).toEqual([expect.stringMatching(/^a\/b\/out\//)]);
});

test.each([
  ["a wrong bucket", ["status", "--bucket", "other"], {}, /no bucket named "other"/],
  ["a wrong job", ["logs", "nothing.lp"], {}, /no job incoming\/nothing\.lp/],
  ["no credentials", ["submit", example("qo1.qps")], { AWS_ACCESS_KEY_ID: undefined }, /No AWS credentials/],
])("%s is one sentence", async (_, args, changes, sentence) => {
  const { code, stdout, stderr } = await run(args, { env: { ...env, ...changes } });
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(/^quadrille: [^\n]+\n$/);
  expect(stderr).toMatch(sentence);
});

test("local says so when its port is taken", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { code, stderr } = await run(["local", "--port", String(server.address().port)]).finally(() => server.close());
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^quadrille: Port \d+ is in use/)]);
});

test("npm start prints the answer of every example", async () => {
  const folder = folderWith();
  const options = {
    cwd: resolve("."),
    env: { INIT_CWD: folder },
    node: ["--import", "tsx"],
    script: "scripts/start.ts",
  };
  const { code, stdout } = await run([], options);
  expect(code).toBe(0);
  expect(stdout).toMatch(/incoming\/qo1\.qps\nStatus +optimal\nObjective +-2\.5\n/);
  expect(stdout).toMatch(/incoming\/nonconvex\.lp\nStatus +rejected/);
  expect(stdout).toMatch(/incoming\/frontier.*\.zip\nSet +(\d+) problems: \1 optimal\n/);
  expect(readJson(folder, "results/infeasible.lp/solution.json").status).toBe("primal_infeasible");
});
