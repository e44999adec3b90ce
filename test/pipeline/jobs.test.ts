import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { MAX_ATTEMPTS } from "../../jobs/description.js";
import { gridProblem, problemWorth } from "./support/problems.js";
import { faultsOfFolder, Simulation } from "./support/simulation.js";

const KEY = "incoming/plan.lp";
let simulation: Simulation;
const upload = (metadata = {}, content: string | Uint8Array = problemWorth(1), key = KEY) =>
  simulation.cloud.put(key, content, metadata);
const log = () => simulation.cloud.objects.get(`results/${KEY}/solver.log`)?.body.toString();
const parts = () => simulation.tasks.map(({ part }) => part);
const cancel = async () => simulation.client.cancel((await simulation.client.status(KEY)) ?? expect.fail());

beforeEach(() => {
  simulation = new Simulation();
});
afterEach(() => {
  vi.useRealTimers();
  expect(simulation.breaches).toEqual([]);
});

describe("an ordinary job", () => {
  it("writes status.json first and solution.json last, in seven writes and seven reads", async () => {
    const calls: string[] = [];
    simulation.onCall = ({ command, input }) => calls.push(`${command} ${input.Key?.split("/").at(-1)}`);
    upload();
    await simulation.settle();
    const writes = calls.filter((call) => call.startsWith("PutObject"));
    expect([writes[0], writes.at(-1), writes.length]).toEqual(["PutObject status.json", "PutObject solution.json", 7]);
    expect(calls.filter((call) => /^(Get|Head)Object/.test(call))).toHaveLength(7);
  });

  it("is solved once, however often its messages arrive", async () => {
    simulation.cloud.arrivals = () => [0, 0, 0, 5, 100];
    simulation.concurrency = 5;
    upload({ seconds: "20" });
    await simulation.settle();
    expect(parts()).toEqual(["validate", "small"]);
  });

  it("takes the pipeline's settings unless it has its own, within what its tier has", async () => {
    simulation.config = { settings: { tolerance: 1e-6, maxIterations: 50 } };
    upload({ "max-iterations": "40", threads: "64", "memory-limit": "99999" });
    await simulation.settle();
    const settings = { tolerance: 1e-6, maxIterations: 40, threads: 1, memoryLimit: 1326 };
    expect(simulation.solution(KEY).settings).toMatchObject(settings);
  });

  it("begins from an earlier job's solution, and does without one that is not there", async () => {
    const submit = async (path: string, start?: { key: string }) => {
      const job = await simulation.client.submit(path, problemWorth(1), { start });
      await simulation.settle();
      return job;
    };
    const routeOf = ({ key }: { key: string }) => simulation.solution(key).history[0].route;
    const first = await submit("lundi 100% é.lp");
    expect(routeOf(await submit("mardi.lp", first))).toBe("active-set");
    expect(routeOf(await submit("jeudi.lp", { key: "incoming/mercredi.lp" }))).toBe("direct");
  });

  it("is not started by a folder marker, a test event, a bad request or a stray message", async () => {
    upload({}, "", "incoming/folder/");
    upload({}, '{"format":1,"type":"job","key":"results/x","replaces":""}', "work/requests/bad.json");
    simulation.cloud.send("validate", '{"Event":"s3:TestEvent"}');
    simulation.cloud.send("validate", "hello");
    await simulation.settle();
    expect([...simulation.cloud.objects.keys()]).toEqual(["incoming/folder/"]);
  });
});

describe("a job that crashes", () => {
  it.each([
    ["solve kills", ["validate", "small", "small", "large", "large"], /died/],
    ["solve throws", ["validate", "small", "small", "large", "large"], /Boom/],
    ["plan and solve kills", ["validate", "validate", "large", "large"], /died/],
  ])("(%s) fails within minutes, after moving up", async (poison, tried, reason) => {
    upload({ poison });
    expect(await simulation.settle()).toBeLessThan(420);
    expect(parts()).toEqual(tried);
    expect(simulation.solution(KEY)).toMatchObject({
      status: "failed",
      error: { message: expect.stringMatching(reason) },
    });
    expect(faultsOfFolder(simulation, KEY)).toEqual([]);
  });

  it("is stopped by its handler when it hangs, and holds up no other", async () => {
    upload({ poison: "solve hangs" });
    for (let value = 0; value < 20; value++) upload({}, problemWorth(value), `incoming/${value}`);
    await simulation.run(20);
    for (let value = 0; value < 20; value++) expect(faultsOfFolder(simulation, `incoming/${value}`, value)).toEqual([]);
    await simulation.settle();
    expect(simulation.solution(KEY).error.message).toMatch(/within the function's time/);
    expect(log()?.match(/^Retry/gm)).toHaveLength(MAX_ATTEMPTS - 1);
  });

  it("fails with the reason when its upload cannot be read", async () => {
    simulation.faultAt = ({ command, input }) => (command === "GetObject" && input.Key === KEY ? "denied" : undefined);
    upload();
    await simulation.settle();
    expect(simulation.solution(KEY).error.message).toMatch(/AccessDenied/);
  });

  it("outlasts an hour in which S3 throttles everything", async () => {
    const until = Date.now() + 3600_000;
    simulation.faultAt = ({ input }) => (input.Key && Date.now() < until ? "error before" : undefined);
    upload();
    await simulation.settle();
    expect(faultsOfFolder(simulation, KEY, 1)).toEqual([]);
  });

  it("is solved after a night in which Lambda throttles its every delivery", async () => {
    const until = Date.now() + 10 * 3600_000;
    simulation.faultAt = ({ part }) => (part === "small" && Date.now() < until ? "kill before" : undefined);
    upload();
    await simulation.settle();
    expect(faultsOfFolder(simulation, KEY, 1)).toEqual([]);
    expect(simulation.notes.filter(({ message }) => message.startsWith("Dead letter")).length).toBeGreaterThan(10);
  });

  it("has no attempt counted while S3 throttles all that follows the taking of its lease", async () => {
    const until = Date.now() + 3600_000;
    const holders = new Set<object>();
    simulation.faultAt = ({ command, input }, invocation) => {
      if (holders.has(invocation) && input.Key && Date.now() < until) return "error before";
      if (command === "PutObject") holders.add(invocation);
    };
    upload();
    await simulation.settle();
    expect(faultsOfFolder(simulation, KEY, 1)).toEqual([]);
    expect(simulation.notes.filter(({ metric }) => metric === "Crashed")).toEqual([]);
  });
});

describe("an upload that no function may read", () => {
  it("fails with the cause for the client that waits, and is solved by a retry once it can be read", async () => {
    const { client, unreadable } = simulation;
    unreadable.add(KEY);
    const job = await client.submit("plan.lp", problemWorth(1));
    expect((await simulation.until(client.wait(job), 60)).error?.message).toMatch(/403 \(AccessDenied\).*policy/);
    expect(await client.status(KEY)).toMatchObject({ state: "done", outcome: { status: "failed" } });
    await simulation.settle(60);
    unreadable.clear();
    expect(await simulation.until(client.wait(await client.retry(KEY)))).toMatchObject({
      status: "optimal",
      input: { ...job, round: 1 },
    });
  });

  it("keeps the result that it had before", async () => {
    upload();
    await simulation.settle();
    simulation.unreadable.add(KEY);
    simulation.send({ type: "sweep", thorough: true });
    await simulation.settle();
    expect(faultsOfFolder(simulation, KEY, 1)).toEqual([]);
  });
});

describe("in a new bucket", () => {
  it("a job outlasts a quarter of an hour of 404s for its upload", async () => {
    const until = Date.now() + 15 * 60_000;
    simulation.faultAt = ({ part, input }) =>
      part !== "validate" && input.Key === KEY && Date.now() < until ? "not found" : undefined;
    upload();
    await simulation.settle();
    expect(faultsOfFolder(simulation, KEY, 1)).toEqual([]);
  });

  it("a waiting client gets its job and its run although no event is sent for five minutes", async () => {
    const { client, cloud } = simulation;
    const until = Date.now() + 5 * 60_000;
    cloud.arrivals = (isEvent) => (isEvent && Date.now() < until ? [] : [0]);
    upload({}, problemWorth(2), "scheduled/a.lp");
    const waits = [
      client.wait(await client.submit("plan.lp", problemWorth(1))),
      client.waitForBatch(await client.startBatch()),
    ];
    expect(await simulation.until(Promise.all(waits), 7 * 60)).toMatchObject([
      { status: "optimal" },
      { counts: { optimal: 1 } },
    ]);
  });
});

describe("a long job", () => {
  it("shows its log while it runs", async () => {
    upload({ seconds: "60" });
    await simulation.run(10);
    expect(log()).toContain("Working.");
    expect(await simulation.client.status(KEY)).toMatchObject({ state: "running", tier: "small" });
  });

  it("continues on the large tier, to the same answer, and leaves no checkpoint behind", async () => {
    upload({ sliced: "always" }, gridProblem(6));
    upload({}, gridProblem(6), "incoming/whole.lp");
    await simulation.settle();
    expect(simulation.record(KEY)).toMatchObject({ stage: "large", slices: expect.toSatisfy((count) => count > 2) });
    expect(simulation.solution(KEY).status).toBe("optimal");
    expect(simulation.solution(KEY).objective).toBeCloseTo(simulation.solution("incoming/whole.lp").objective, 6);
    expect(log()?.match(/^Problem/gm)).toHaveLength(1);
    expect([...simulation.cloud.objects.keys()].filter((key) => key.startsWith("work/"))).toEqual([]);
  });

  it("ends with its best point when it has had all its invocations", async () => {
    upload({ sliced: "always" }, gridProblem(6));
    simulation.concurrency = 1;
    simulation.faultAt = ({ part }) => {
      const record = simulation.record(KEY);
      if (part === "large" && record.slices === 1)
        upload({}, JSON.stringify({ ...record, slices: 199 }), `results/${KEY}/status.json`);
      return undefined;
    };
    await simulation.settle();
    expect(simulation.solution(KEY)).toMatchObject({
      status: "unknown",
      reason: "time_limit",
      objective: expect.any(Number),
    });
  });

  it("gives way at once to a new upload", async () => {
    upload({ seconds: "80" });
    await simulation.run(5);
    upload({}, problemWorth(2));
    expect(await simulation.settle()).toBeLessThan(10);
    expect(faultsOfFolder(simulation, KEY, 2)).toEqual([]);
  });

  it("ends as cancelled if its upload is deleted between slices", async () => {
    upload({ seconds: "20", sliced: "once" });
    await simulation.run(5);
    simulation.cloud.objects.delete(KEY);
    await simulation.settle();
    expect(simulation.solution(KEY)).toMatchObject({
      reason: "cancelled",
      warnings: [expect.stringMatching(/deleted/)],
    });
  });
});

describe("size", () => {
  it("refuses a problem that no tier can hold, with the memory that it needs", async () => {
    simulation.config = { memory: { small: 1, large: 2 } };
    upload({}, gridProblem(60));
    await simulation.settle();
    const { status, error } = simulation.solution(KEY);
    expect([status, error.kind, parts()]).toEqual(["rejected", "too_large", ["validate"]]);
    expect(error.bytesNeeded).toBeGreaterThan(2 ** 20);
  });

  it("sends a problem that the small tier cannot hold to the large", async () => {
    simulation.config = { memory: { small: 1, large: 3008 } };
    upload({}, gridProblem(60));
    await simulation.settle();
    expect([simulation.solution(KEY).status, parts()]).toEqual(["optimal", ["validate", "large"]]);
  });

  it("counts long names toward the memory that a job needs", async () => {
    simulation.config = { memory: { small: 6, large: 6 } };
    const problem = (length: number) => {
      const variableNames = Array.from({ length: 200 }, (_, k) => `${k}`.padEnd(length, "x"));
      return JSON.stringify({ c: variableNames.map(() => 1), lower: 0, variableNames });
    };
    upload({}, problem(40_000));
    upload({}, problem(10), "incoming/short.json");
    await simulation.settle();
    expect(simulation.solution("incoming/short.json").status).toBe("optimal");
    expect(simulation.solution(KEY).error.message).toMatch(/needs a function of \d+ MB, and the largest has 6 MB/);
  });

  it("writes a long solution.json in parts, which read as one", async () => {
    const names = Array.from({ length: 300 }, (_, k) => `${k}`.padEnd(30_000, "é"));
    upload({}, JSON.stringify({ c: names.map(() => 1), lower: 2, variableNames: names }));
    const commands = new Set<string>();
    simulation.onCall = ({ command }) => commands.add(command);
    await simulation.settle();
    expect(commands).toContain("CompleteMultipartUpload");
    expect(faultsOfFolder(simulation, KEY, 600)).toEqual([]);
    expect(simulation.solution(KEY).variables.names.at(-1)).toBe("299".padEnd(30_000, "é"));
  });

  it("refuses a file that no function can hold, without fetching it", async () => {
    Object.defineProperty(upload(), "body", { value: { length: 2 ** 32 } });
    await simulation.settle();
    expect(simulation.solution(KEY).error).toMatchObject({
      kind: "too_large",
      message: expect.stringMatching(/500 MiB/),
    });
  });
});

describe("cancelling", () => {
  it.each([
    ["that has not been taken up", 0, () => (simulation.cloud.queues.validate[0].visibleAt += 60_000)],
    ["that is running", 5, () => {}],
  ])("ends a job %s within seconds", async (_, after, prepare) => {
    upload({ seconds: "80" });
    prepare();
    await simulation.run(after);
    await cancel();
    await simulation.run(10);
    expect(simulation.solution(KEY)).toMatchObject({ status: "unknown", reason: "cancelled" });
  });

  it("keeps the point of a job that has a checkpoint", async () => {
    upload({ seconds: "20", sliced: "always" }, gridProblem(6));
    await simulation.run(50);
    await cancel();
    await simulation.settle();
    expect(simulation.solution(KEY)).toMatchObject({
      reason: "cancelled",
      iterations: expect.toSatisfy((count) => count >= 2),
    });
    expect(simulation.solution(KEY).objective).toBeLessThan(0);
  });

  it("does not wait behind two long solves, even for its point", async () => {
    upload({ seconds: "20", sliced: "once" }, gridProblem(6));
    await simulation.run(5);
    for (const name of ["a", "b"])
      upload({ poison: "plan throws", seconds: "600" }, problemWorth(1), `incoming/${name}`);
    await simulation.run(60);
    expect(simulation.record(KEY)).toMatchObject({ state: "queued", stage: "large", slices: 1 });
    await cancel();
    await simulation.run(10);
    expect(simulation.solution(KEY)).toMatchObject({ reason: "cancelled", objective: expect.any(Number) });
  });

  it("leaves an ended job, and a later upload, alone", async () => {
    upload();
    await simulation.settle();
    const job = (await simulation.client.status(KEY)) ?? expect.fail();
    await simulation.client.cancel(job);
    await simulation.settle();
    expect(faultsOfFolder(simulation, KEY, 1)).toEqual([]);
    upload({ seconds: "20" }, problemWorth(2));
    await simulation.client.cancel(job);
    await simulation.settle();
    expect(faultsOfFolder(simulation, KEY, 2)).toEqual([]);
  });
});

it("the client refuses a problem object in place of a file's content, and uploads nothing", async () => {
  await expect(simulation.client.submit("plan.json", { c: [1] })).rejects.toMatchObject({
    kind: "invalid",
    message: expect.stringContaining("text or bytes"),
  });
  expect(simulation.cloud.objects.size).toBe(0);
});
