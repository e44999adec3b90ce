// Runs in a new process, so that Node compiles the solver as it goes. Its task is JSON on standard input.
import { readFileSync, writeFileSync } from "node:fs";
import { loadKernels } from "../../solver/linalg/workspace.js";
import { DEFAULT_SETTINGS } from "../../solver/model/settings.js";
import { Sequence } from "../../solver/sequence.js";
import { solveProblem } from "../../solver/solve.js";
import { judge, type Outcome, problemOf } from "../accuracy/judge.js";
import type { Listing } from "../problems/manifest.js";
import { readSweep, type SweepRun } from "./sweep.js";

export interface Tasks {
  once(listings: readonly Listing[]): Outcome[];
  /** The first pass, and a second with nothing but compiled code carried over. */
  sweep(path: string): Promise<[first: SweepRun, second: SweepRun]>;
}

const TASKS: Tasks = {
  once(listings) {
    const solved = listings.map((listing) => {
      const problem = problemOf(listing);
      return { listing, problem, solution: solveProblem(problem, DEFAULT_SETTINGS) };
    });
    // Judged last, since the check would warm the proof's code.
    return solved.map(({ listing, problem, solution }) => judge(listing, solution, problem));
  },

  async sweep(path) {
    const problems = await readSweep(path);
    const pass = (how: string): SweepRun => {
      const sequence = new Sequence(DEFAULT_SETTINGS);
      const run: SweepRun = { how, seconds: 0, objectives: [] };
      for (const problem of problems) {
        const { status, objective, seconds } = sequence.solve(problem);
        run.seconds += seconds.solve;
        run.objectives.push(status === "optimal" ? objective : null);
      }
      return run;
    };
    return [pass("in a new process"), pass("a second time")];
  },
};

async function main(): Promise<void> {
  const [task, output] = process.argv.slice(2);
  // The command does this too before its clock starts.
  loadKernels();
  writeFileSync(output, JSON.stringify(await TASKS[task as keyof Tasks](JSON.parse(readFileSync(0, "utf8")))));
}

void main();
