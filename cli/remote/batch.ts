import type { BatchProgress } from "../../jobs/client.js";
import { summaryKey } from "../../jobs/keys.js";
import { printSummary } from "../closing.js";
import { Progress } from "../progress.js";
import { note, printJson, printLines } from "../terminal.js";
import { type BucketFlags, bucketOf, connect } from "./connect.js";
import { untilInterrupted, warnIfIdle } from "./follow.js";

export async function runBatch(
  flags: BucketFlags & { readonly all?: boolean; readonly wait?: boolean },
): Promise<void> {
  const { all, wait, json } = flags;
  const client = connect(flags);
  const id = await client.startBatch({ all });
  const page = `s3://${bucketOf(flags)}/${summaryKey(id, "summary.html")}`;
  if (!wait) return json ? printJson({ id }) : printLines([`Started the run ${id}.`, `Its summary will be ${page}`]);

  note(`Started the run ${id}.`);
  const progress = new Progress(0, "solving");
  const alive = warnIfIdle();
  const onProgress = ({ ended, jobs }: BatchProgress): void => {
    alive();
    if (jobs > 0) progress.reach(ended, jobs, "ended");
  };
  const summary = await untilInterrupted((signal) => client.waitForBatch(id, { signal, onProgress })).finally(() =>
    progress.end(),
  );
  printSummary(summary, { json, page });
}
