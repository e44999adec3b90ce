import { type Job, type PipelineClient, PipelineError, type SubmitOptions } from "../../jobs/client.js";
import { mapPooled } from "../../jobs/concurrency.js";
import type { BatchRow } from "../../report/batch.js";
import { ProblemError } from "../../solver/model/errors.js";
import { counted, printable } from "../../solver/text.js";
import { EXIT } from "../errors.js";
import { readBytes, statOf } from "../files.js";
import { findInputs, type Input, namesMany } from "../inputs.js";
import { type ReadFlags, type SettingFlags, settingsOf } from "../options.js";
import { unsolvedRow } from "../outcomes.js";
import { Progress } from "../progress.js";
import { note, printJson, printLines } from "../terminal.js";
import { connect } from "./connect.js";
import { followMany, followOne, resultsFolder, type WaitFlags } from "./follow.js";

const MOST_UPLOADS = 16;
/** Each upload holds its file in memory. */
const MOST_BYTES = 512 * 2 ** 20;

type SubmitFlags = WaitFlags & SettingFlags & ReadFlags & { readonly scheduled?: boolean };

export async function submit(paths: string[], flags: SubmitFlags): Promise<void> {
  const { json, scheduled } = flags;
  const options = { settings: settingsOf(flags), metadata: metadataOf(flags), scheduled };
  const client = connect(flags);
  const out = resultsFolder(flags);
  const inputs = findInputs(paths, out);
  const { jobs, unsent } = await upload(client, inputs, options);
  if (out !== undefined && jobs.length > 0)
    note(`Uploaded ${jobs.length === 1 ? jobs[0].key : counted(jobs.length, "file")}.`);
  if (out !== undefined && namesMany(paths)) return followMany(client, jobs, { out, json, unsent });
  if (out !== undefined && jobs.length > 0) return followOne(client, jobs[0], out, json);

  for (const { reason } of unsent) note(`quadrille: ${reason}`);
  if (unsent.length > 0) process.exitCode = EXIT.refused;
  if (json) printJson(jobs);
  else printLines(jobs.map(({ key }) => printable(key)));
}

/** How to read the file travels with it, named like the flags. */
function metadataOf({ qcmatrixHalf, qplibMirror }: ReadFlags): Record<string, string> {
  return {
    ...(qcmatrixHalf !== undefined && { "qcmatrix-half": String(qcmatrixHalf) }),
    ...(qplibMirror !== undefined && { "qplib-mirror": String(qplibMirror) }),
  };
}

/** A file that cannot be read or named does not stop the others. Trouble with the bucket does. */
export async function upload(
  client: PipelineClient,
  inputs: readonly Input[],
  options: SubmitOptions,
): Promise<{ jobs: Job[]; unsent: BatchRow[] }> {
  const largest = inputs.reduce((size, { path }) => Math.max(size, statOf(path)?.size ?? 0), 1);
  const width = Math.min(MOST_UPLOADS, Math.ceil(MOST_BYTES / largest));
  const progress = new Progress(inputs.length, "uploading");
  const ends = await mapPooled(inputs, width, async ({ path, name }): Promise<Job | BatchRow> => {
    try {
      return await client.submit(name, readBytes(path), options);
    } catch (error) {
      const ownFault = error instanceof ProblemError || (error instanceof PipelineError && error.kind === "invalid");
      if (!ownFault) throw error;
      return unsolvedRow(name, "rejected", error.message);
    } finally {
      progress.step();
    }
  }).finally(() => progress.end());
  return { jobs: ends.filter((end) => "key" in end), unsent: ends.filter((end) => "status" in end) };
}
