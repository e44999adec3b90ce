// Puts small jobs through the local pipeline as one batch run, and reports speed, requests and memory.
// Usage: npm run bench:pipeline [-- JOBS...]
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { S3Client } from "@aws-sdk/client-s3";
import { builtPath } from "../jobs/built.js";
import { PipelineClient } from "../jobs/client.js";
import { mapConcurrently } from "../jobs/concurrency.js";
import type { ServedRequest } from "../local/aws/server.js";
import type { start } from "../local/pipeline.js";

const LEAST_JOBS_A_SECOND = 20;
const QO1_OPTIMUM = -2.5;
const MEGABYTE = 2 ** 20;
const CLIENT = "bench";

type Kind = "writes" | "reads" | "sqs";

function kindOf({ method, key }: ServedRequest): Kind {
  if (key === undefined) return "sqs";
  // S3 prices a listing as a write.
  return method === "HEAD" || (method === "GET" && key !== "") ? "reads" : "writes";
}

async function measure(jobs: number): Promise<Record<string, number>> {
  const bundle = (await import(pathToFileURL(builtPath("local", "pipeline.mjs")).href)) as { start: typeof start };
  const requests: Record<Kind, number> = { writes: 0, reads: 0, sqs: 0 };
  let invocations = 0;
  let functionBytes = 0;
  const { endpoint, bucket, stop } = await bundle.start({
    onRequest(request): void {
      if (request.accessKey !== CLIENT) requests[kindOf(request)]++;
    },
    onInvoked(_, bytes): void {
      invocations++;
      functionBytes = Math.max(functionBytes, bytes);
    },
  });
  try {
    const credentials = { accessKeyId: CLIENT, secretAccessKey: CLIENT };
    const client = new PipelineClient({ bucket, s3: new S3Client({ endpoint, region: "us-east-1", credentials }) });
    const problem = readFileSync("examples/qo1.qps");
    const names = Array.from({ length: jobs }, (_, index) => `${index}.qps`);
    const began = performance.now();
    await mapConcurrently(names, (name) => client.submit(name, problem, { scheduled: true }));
    const summary = await client.waitForBatch(await client.startBatch());
    const seconds = (performance.now() - began) / 1000;
    const right = summary.jobs.filter(
      ({ status, objective }) => status === "optimal" && Math.abs(Number(objective) - QO1_OPTIMUM) < 1e-6,
    );
    const perJob = (count: number): number => Number((count / jobs).toFixed(2));
    return {
      jobs,
      right: right.length,
      "jobs/s": Number((jobs / seconds).toFixed(1)),
      "writes/job": perJob(requests.writes),
      "reads/job": perJob(requests.reads),
      // Lambda's poller receives and deletes each message, and here that passes no server.
      "SQS/job": perJob(requests.sqs + 2 * invocations),
      "invocations/job": perJob(invocations),
      "function MB": Math.round(functionBytes / MEGABYTE),
      "server MB": Math.round(process.memoryUsage.rss() / MEGABYTE),
    };
  } finally {
    await stop();
  }
}

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1000, 10_000];
if (!sizes.every((size) => Number.isInteger(size) && size > 0)) throw new Error("Each argument is a number of jobs.");
const rows = [];
for (const size of sizes) rows.push(await measure(size));
console.table(rows);
if (rows.some((row) => row.right !== row.jobs || row["jobs/s"] < LEAST_JOBS_A_SECOND)) {
  console.error(`Every job must be right, at ${LEAST_JOBS_A_SECOND} or more a second.`);
  process.exitCode = 1;
}
