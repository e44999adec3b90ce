import { readFileSync } from "node:fs";
import { type Job, PipelineClient } from "quadrille/client";
import { maketask, soltype } from "quadrille/task";

async function main(): Promise<void> {
  const client = new PipelineClient({ bucket: "quadrille" });
  const job: Job = await client.submit("qo1.qps", readFileSync("qo1.qps"));
  const task = maketask();
  task.readdata("qo1.qps");
  task.putoptserverhost("s3://quadrille");
  await task.optimize();
  console.log((await client.wait(job)).objective?.toFixed(6), task.getprimalobj(soltype.itr).toFixed(6));
}

void main();
