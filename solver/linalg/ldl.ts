import type { Analysis } from "./analysis.js";
import { type Factor, type Kernels, kernelModule, type Lane } from "./kernels.generated.js";
import { laneBytes, newFactor, newLane, type PivotRule } from "./storage.js";
import { FACTOR, SOLVE, SOLVE_PAIR, Team } from "./team.js";
import type { Workspace } from "./workspace.js";

export interface LdlOptions extends PivotRule {
  /** The most to use. The results are the same to the last bit with any number. */
  readonly threads: number;
}

/** The sparse LDLᵀ of a quasi-definite matrix (Vanderbei, 1995). Arrays are the workspace's, in the original order. */
export class Ldl {
  private readonly kernels: Kernels;
  private readonly lists: Factor;
  /** The calling thread's is the first. */
  private readonly lanes: Lane[];
  /** The unknowns in the factor's order, for up to two right-hand sides. */
  private readonly x: Float64Array;
  private team: Team | undefined;

  constructor(workspace: Workspace, analysis: Analysis, options: LdlOptions) {
    workspace.require(analysis.bytes);
    this.kernels = workspace.kernels(kernelModule);
    this.lists = newFactor(workspace, analysis, analysis.pattern, options);
    this.x = workspace.floats(2 * analysis.size);
    this.lanes = [newLane(workspace, analysis)];
    const wanted = Math.min(options.threads, analysis.usefulThreads);
    while (this.lanes.length < wanted && workspace.fits(laneBytes(analysis))) {
      this.lanes.push(newLane(workspace, analysis));
    }
    if (this.lanes.length > 1) this.team = new Team(workspace, this.lists, this.x, this.lanes.slice(1));
  }

  /** The threads at work, the caller's included. */
  get threads(): number {
    return this.team ? this.lanes.length : 1;
  }

  /** Returns the count of pivots that had the wrong sign, and were replaced. `offDiagonal` follows `pattern.index`. */
  factor(offDiagonal: Float64Array, diagonal: Float64Array): number {
    const { kernels, lists, lanes, team } = this;
    for (const { wrong } of lanes) {
      wrong[0] = 0;
      wrong[1] = lists.size;
    }
    lists.progress.fill(0);
    if (team) team.run(FACTOR, offDiagonal, diagonal, () => kernels.factorJob(lists, lanes[0], offDiagonal, diagonal));
    else kernels.factorJob(lists, lanes[0], offDiagonal, diagonal);
    let count = 0;
    for (const { wrong } of lanes) count += wrong[0];
    return count;
  }

  /** In place. */
  solve(b: Float64Array): void {
    const { kernels, lists, x, team } = this;
    lists.progress.fill(0);
    if (team) team.run(SOLVE, b, b, () => kernels.solveJob(lists, x, b));
    else kernels.solveJob(lists, x, b);
  }

  /** Two solves in one pass over the factor. */
  solvePair(b1: Float64Array, b2: Float64Array): void {
    const { kernels, lists, x, team } = this;
    lists.progress.fill(0);
    if (team) team.run(SOLVE_PAIR, b1, b2, () => kernels.solvePairJob(lists, x, b1, b2));
    else kernels.solvePairJob(lists, x, b1, b2);
  }

  /** For the first wrong pivot of the last factorisation, the v with vᵀMv equal to that pivot. Zero if none. */
  firstWrongDirection(out: Float64Array): void {
    const first = Math.min(...this.lanes.map(({ wrong }) => wrong[1]));
    this.kernels.pivotDirection(this.lists, first, this.x, out);
  }

  /** Lets the worker threads go. The memory is freed with the workspace's scope. */
  close(): void {
    this.team?.close();
    this.team = undefined;
  }
}
