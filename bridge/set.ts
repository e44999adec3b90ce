import { cpSync, createReadStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { readLines } from "../sets/lines.js";
import { isSetName, SET_FILES } from "../sets/names.js";
import type { SetSolution } from "../sets/summary.js";
import { reasonFor } from "../solver/log.js";
import { ProblemError, type RejectionKind } from "../solver/model/errors.js";
import { resolveSettings } from "../solver/model/settings.js";
import type { Solution } from "../solver/model/solution.js";
import { solveHere } from "./local.js";
import { type SetRequest, solutionReply } from "./messages.js";
import { send } from "./python.js";
import { filesOf } from "./set-files.js";

/** Either way of solving leaves a job's folder, and its solutions are sent from there. */
export async function solveSet(request: SetRequest, signal: AbortSignal): Promise<void> {
  const { bucket, out } = request;
  resolveSettings(request.settings);
  const files = filesOf(request);
  if (files.scenarios === undefined && !isSetName(files.path)) {
    throw new ProblemError(
      "invalid",
      `"${files.path}" is no set: give a .jsonl, .jsonl.gz or .zip file, or scenarios.`,
    );
  }
  // The AWS SDK is loaded only when it is needed.
  const folder = await (bucket === undefined
    ? solveHere(files, request)
    : (await import("./remote.js")).solveInBucket(bucket, files, request, signal));
  if (out !== undefined) cpSync(folder, out, { recursive: true });
  const whole: SetSolution | Solution = JSON.parse(readFileSync(join(folder, "solution.json"), "utf8"));
  if (whole.status === "rejected")
    throw new ProblemError(whole.error?.kind as RejectionKind, `${whole.error?.message}`);
  if (whole.status !== "set" || whole.unstarted) {
    const cause =
      whole.status === "set" ? "It was cancelled." : (reasonFor(whole) ?? "The pipeline is too old for sets.");
    return send({ type: "error", source: "pipeline", message: `The set was not finished. ${cause}` });
  }
  await sendSolutions(join(folder, SET_FILES.solutions));
  send({ type: "end", warnings: whole.warnings });
}

async function sendSolutions(path: string): Promise<void> {
  let sentNames = "";
  for await (const lines of readLines(createReadStream(path), Infinity, false)) {
    for (const { bytes } of lines) {
      if (!bytes?.length) continue;
      const solution: Solution & { name: string } = JSON.parse(bytes.toString());
      const names = [solution.variables.names, solution.constraints.names];
      const text = JSON.stringify(names);
      send({ ...solutionReply(solution), name: solution.name, names: text === sentNames ? undefined : names });
      sentNames = text;
    }
  }
}
