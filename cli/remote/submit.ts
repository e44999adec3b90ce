import { createReadStream } from "node:fs";
import { type Job, type PipelineClient, PipelineError, type SubmitOptions } from "../../jobs/client.js";
import { mapPooled } from "../../jobs/concurrency.js";
import type { BatchRow } from "../../report/batch.js";
import { isSetName } from "../../sets/names.js";
import { packScenarios } from "../../sets/pack.js";
import { ProblemError } from "../../solver/model/errors.js";
import { counted, printable } from "../../solver/text.js";
import { EXIT, raiseExitCode } from "../errors.js";
import { readBytes, statOf, unreadable } from "../files.js";
import { checkScenarios, findInputs, type Input, namesMany } from "../inputs.js";
import { type ReadFlags, type SettingFlags, settingsOf } from "../options.js";
import { unsolvedRow } from "../outcomes.js";
import { Progress } from "../progress.js";
import { note, printJson, printLines } from "../terminal.js";
import { connect } from "./connect.js";
import { followMany, followOne, resultsFolder, type WaitFlags } from "./follow.js";

const MOST_UPLOADS = 16;
/** An upload holds its file, unless that is a set, in memory. */
const MOST_BYTES = 512 * 2 ** 20;

type SubmitFlags = WaitFlags &
  SettingFlags &
  ReadFlags &
  Pick<SubmitOptions, "scheduled" | "reports" | "warmStart"> & { readonly scenarios?: string };

export async function submit(paths: string[], flags: SubmitFlags): Promise<void> {
  const { json, quiet, scheduled, reports, warmStart, scenarios } = flags;
  checkScenarios(paths, scenarios);
  const options = { settings: settingsOf(flags), metadata: metadataOf(flags), scheduled, reports, warmStart };
  const client = connect(flags);
  const out = resultsFolder(flags);
  const inputs = findInputs(paths, out);
  const { jobs, unsent } = await upload(client, inputs, options, flags);
  if (out !== undefined && jobs.length > 0 && !quiet)
    note(`Uploaded ${jobs.length === 1 ? jobs[0].key : counted(jobs.length, "file")}.`);
  if (out !== undefined && namesMany(paths)) return followMany(client, jobs, out, flags, unsent);
  if (out !== undefined && jobs.length > 0) return followOne(client, jobs[0], out, flags);

  for (const { reason } of unsent) note(`quadrille: ${reason}`);
  if (unsent.length > 0) raiseExitCode(EXIT.refused);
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
  { scenarios, quiet }: Pick<SubmitFlags, "scenarios" | "quiet"> = {},
): Promise<{ jobs: Job[]; unsent: BatchRow[] }> {
  const largest = inputs.reduce((size, { path }) => Math.max(size, statOf(path)?.size ?? 0), 1);
  const width = Math.min(MOST_UPLOADS, Math.ceil(MOST_BYTES / largest));
  const progress = new Progress(inputs.length, "uploading", quiet);
  const ends = await mapPooled(inputs, width, async ({ path, name }): Promise<Job | BatchRow> => {
    try {
      if (scenarios === undefined)
        return await client.submit(name, isSetName(name) ? chunksOf(path) : readBytes(path), options);
      return await client.submit(
        `${name}.zip`,
        await packScenarios(name, readBytes(path), readBytes(scenarios)),
        options,
      );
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

export async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(path, { highWaterMark: 2 ** 20 });
  } catch (error) {
    throw unreadable(path, error);
  }
}
