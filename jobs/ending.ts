import { batchRow } from "../report/batch.js";
import { renderJobPage } from "../report/job-page.js";
import { solutionToJson } from "../solver/formats/solution.js";
import { logField, logSummary } from "../solver/log.js";
import type { Problem } from "../solver/model/problem.js";
import type { Solution } from "../solver/model/solution.js";
import { jobId } from "./record.js";
import type { Job, JobSolution, Outcome } from "./types.js";

/** All that is written when a job ends. */
export interface Ending {
  readonly outcome: Outcome;
  readonly solution: string;
  readonly report: string;
  /** The last lines of the log. */
  readonly summary: string;
}

export function endingOf(solution: Solution, input: JobSolution["input"], problem?: Problem): Ending {
  const { key, etag, uploadId, round } = input;
  const { status, reason, objective, iterations, seconds } = batchRow(solution, { name: key, link: null, cost: 0 });
  const { format, status: _, ...rest } = solution;
  const stored: JobSolution = { format, status, input: { key, etag, uploadId, round }, ...rest };
  return {
    outcome: { status, reason: reason ?? undefined, objective, iterations, seconds },
    solution: solutionToJson(stored),
    report: `${renderJobPage(solution, { title: key, problem })}<!-- job ${jobId(input)} -->\n`,
    summary: logSummary(solution),
  };
}

export function logOpening(job: Job): string {
  return logField("Job", `${job.key} (${jobId(job)})`);
}
