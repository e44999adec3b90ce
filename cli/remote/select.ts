import { UnreadableRecords } from "../../jobs/client/errors.js";
import type { JobStatus, PipelineClient } from "../../jobs/client.js";
import { compareKeys, INCOMING, SCHEDULED } from "../../jobs/keys.js";
import { CommandError, EXIT, raiseExitCode } from "../errors.js";
import { note } from "../terminal.js";

const ROOTS = [INCOMING, SCHEDULED];
const WHERE = ` A file elsewhere in the bucket is not solved: upload it under ${INCOMING} to solve it now, or under ${SCHEDULED} for the next batch run.`;

/**
 * The jobs that `names` stand for, or all jobs if there are no names. A job that is named itself is always taken; those
 * in a folder must be `wanted`.
 */
export async function selectJobs(
  client: PipelineClient,
  names: readonly string[],
  wanted: (job: JobStatus) => boolean = () => true,
): Promise<JobStatus[]> {
  if (names.length === 0) return (await listed(client, [""])).filter(wanted);
  const jobs: JobStatus[][] = [];
  for (const name of names) {
    const isKey = ROOTS.some((root) => `${name}/`.startsWith(root));
    const keys = isKey ? [name] : ROOTS.map((root) => root + name);
    const named = await firstJob(client, keys);
    const inside = named ? [] : await listed(client, keys.map(asFolder));
    if (!named && inside.length === 0)
      throw new CommandError(`There is no job ${keys.join(" or ")}.${isKey ? "" : WHERE}`);
    jobs.push(named ? [named] : inside.filter(wanted));
  }
  return [...new Map(jobs.flat().map((job) => [job.key, job])).values()];
}

function asFolder(key: string): string {
  return key.endsWith("/") ? key : `${key}/`;
}

async function firstJob(client: PipelineClient, keys: readonly string[]): Promise<JobStatus | undefined> {
  for (const key of keys) {
    const job = key.includes("/") && !key.endsWith("/") && (await client.status(key));
    if (job) return job;
  }
  return undefined;
}

async function listed(client: PipelineClient, prefixes: readonly string[]): Promise<JobStatus[]> {
  const jobs: JobStatus[] = [];
  for (const prefix of prefixes) {
    try {
      for await (const job of client.list(prefix)) jobs.push(job);
    } catch (error) {
      if (!(error instanceof UnreadableRecords) || jobs.length === 0) throw error;
      note(error.message);
      raiseExitCode(EXIT.refused);
    }
  }
  return jobs.sort((a, b) => compareKeys(a.key, b.key));
}
