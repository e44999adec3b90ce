import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { httpError } from "./support/cloud.js";
import { problemWorth } from "./support/problems.js";
import { Simulation } from "./support/simulation.js";

let simulation: Simulation;

beforeEach(() => {
  simulation = new Simulation();
});
afterEach(() => {
  vi.useRealTimers();
  expect(simulation.breaches).toEqual([]);
});

describe("a listing", () => {
  const record = "results/incoming/b.lp/status.json";
  const deny = () => {
    simulation.onCall = ({ command, input }) => {
      if (command === "GetObject" && input.Key === record) throw httpError(403, "AccessDenied");
    };
  };

  it.each([
    ["damaged", () => simulation.cloud.put(record, "{"), "invalid", `${record} is not JSON.`],
    ["forbidden", deny, "denied", `S3 answers 403 for ${record}.`],
  ])("gives the other jobs before it names a %s record", async (_, harm, kind, why) => {
    for (const name of "abc") simulation.cloud.put(`incoming/${name}.lp`, problemWorth(1));
    await simulation.settle();
    simulation.cloud.put("incoming/d.lp", problemWorth(1));
    simulation.cloud.onChange = () => {};
    harm();
    const listed: string[] = [];
    const list = async () => {
      for await (const { key, state } of simulation.client.list()) listed.push(`${key} ${state}`);
    };
    await expect(list()).rejects.toMatchObject({ kind, message: `1 job cannot be listed: ${why}` });
    expect(listed).toEqual(["incoming/a.lp done", "incoming/c.lp done", "incoming/d.lp waiting"]);
  });
});
