// Puts a set of scenarios through the local pipeline, and reports speed, memory and what AWS would bill.
// Usage: npm run bench:pipeline:sets [-- [--assets N] [--kill] PROBLEMS...]
//   --assets N   a portfolio of N assets with a dense covariance, in place of the tiny model
//   --kill       stops the pipeline dead when half are done, and starts it again on the same data
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Job, JobStatus, PipelineClient } from "../../jobs/client.js";
import { estimateCost } from "../../report/cost.js";
import { packScenarios } from "../../sets/pack.js";
import { Output } from "../../solver/formats/text/output.js";
import { startMetered } from "./metered.js";

const TINY = "Minimize\n cost: x + [ 2 y^2 ] / 2\nSubject To\n floor: x - y >= 0\nBounds\n x >= -100\n y free\nEnd\n";

interface Scenarios {
  readonly model: string;
  readonly columns: readonly string[];
  cells(k: number): readonly number[];
  /** Where it is known. */
  optimum?(k: number): number;
}

const tiny: Scenarios = { model: TINY, columns: ["rhs[floor]"], cells: (k) => [k + 0.25], optimum: (k) => k };

/** An efficient frontier: each row scales all the expected returns. */
function frontier(assets: number, problems: number): Scenarios {
  const all = Array.from({ length: assets }, (_, j) => j);
  const risk = (j: number): number => 0.1 + 0.2 * ((j * 0.618) % 1);
  const Q = all.map((i) => all.map((j) => risk(i) * risk(j) * (0.2 + 0.8 * 0.6 ** Math.abs(i - j))));
  const variableNames = all.map((j) => `asset${j}`);
  const budget = { A: [all.map(() => 1)], rowLower: [1], rowUpper: [1] };
  return {
    model: JSON.stringify({ c: all.map(() => 0), Q, ...budget, lower: 0, upper: 0.2, variableNames }),
    columns: variableNames.map((name) => `c[${name}]`),
    cells: (k) => all.map((j) => (-(k + 1) / problems) * (0.3 * risk(j) + 0.01 * Math.sin(j))),
  };
}

function archiveOf({ model, columns, cells }: Scenarios, problems: number): Promise<Uint8Array> {
  const table = new Output();
  table.line(["name", ...columns].join());
  for (let k = 0; k < problems; k++) table.line([`s${k}`, ...cells(k)].join());
  return packScenarios(model === TINY ? "model.lp" : "model.json", Buffer.from(model), table.bytes());
}

/** How many lines are the right answer in the right place. */
async function countRight(
  client: PipelineClient,
  job: Job,
  { optimum }: Scenarios,
): Promise<{ lines: number; right: number }> {
  let [lines, right] = [0, 0];
  for await (const { name, status, objective } of client.solutions(job)) {
    const isClose = !optimum || Math.abs(Number(objective) - optimum(lines)) <= 1e-6 * (1 + lines);
    if (name === `s${lines}` && status === "optimal" && isClose) right++;
    lines++;
  }
  return { lines, right };
}

function untilHalfDone(client: PipelineClient, job: Job): Promise<number> {
  const half = new AbortController();
  const onStatus = ({ progress }: JobStatus): void => {
    if (progress && 2 * progress.done >= progress.problems) half.abort(progress.done);
  };
  return client.waitForSet(job, { signal: half.signal, onStatus }).then(
    () => Promise.reject(new Error("The set ended before it could be stopped: give more problems.")),
    (error) => (half.signal.aborted ? half.signal.reason : Promise.reject(error)),
  );
}

async function measure(problems: number, scenarios: Scenarios, kill: boolean): Promise<Record<string, number>> {
  const archive = await archiveOf(scenarios, problems);
  const dataDir = mkdtempSync(join(tmpdir(), "quadrille-bench-"));
  let pipeline = await startMetered({ dataDir });
  try {
    const began = performance.now();
    const job = await pipeline.client.submit("set.zip", archive);
    if (kill) {
      console.error(`Killed with ${await untilHalfDone(pipeline.client, job)} of ${problems} done.`);
      // Each function gets SIGKILL, and the queues are lost.
      await pipeline.stop();
      pipeline = await startMetered({ dataDir });
    }
    await pipeline.client.waitForSet(job);
    const seconds = (performance.now() - began) / 1000;
    const counts = await countRight(pipeline.client, job, scenarios);
    const { megabytes, ...usage } = pipeline.meter;
    const speed = { problems, ...counts, seconds: Math.round(seconds), "a second": Math.round(problems / seconds) };
    if (kill) return speed;
    return {
      ...speed,
      ...usage,
      gigabyteSeconds: Math.round(usage.gigabyteSeconds),
      "$ a million": Number(((estimateCost(usage) * 1e6) / problems).toFixed(3)),
      "validate MB": megabytes.validate,
      "small MB": megabytes.small,
      "batch MB": megabytes.batch,
    };
  } finally {
    await pipeline.stop();
    rmSync(dataDir, { recursive: true });
  }
}

const { values, positionals } = parseArgs({
  options: { assets: { type: "string" }, kill: { type: "boolean" } },
  allowPositionals: true,
});
const sizes = positionals.length > 0 ? positionals.map(Number) : [100_000, 1_000_000];
if (!sizes.every((size) => Number.isInteger(size) && size > 0))
  throw new Error("Each argument is a number of problems.");
for (const size of sizes) {
  const row = await measure(size, values.assets ? frontier(Number(values.assets), size) : tiny, values.kill ?? false);
  console.table(row);
  if (row.lines !== size || row.right !== size) process.exitCode = 1;
}
