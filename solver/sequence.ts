import { WARM } from "./attempts/attempts.js";
import { Prepared, SET_UP } from "./attempts/prepared.js";
import type { LayoutCache } from "./linalg/analysis.js";
import type { SolveHooks } from "./model/hooks.js";
import type { Problem } from "./model/problem.js";
import type { Settings } from "./model/settings.js";
import { ACTIVE_SET, type Solution } from "./model/solution.js";
import type { Start } from "./model/start.js";
import { solveProblem } from "./solve.js";

// Work is counted in factorisations and not by the clock, so that a set gets the same answers in every run.
/** A way that does not pay may still use this share of the work, to see whether the problems have changed. */
const EXPLORATION = 0.02;
/** What a way has saved counts for no more than this many solves, so that it soon stops when it fails. */
const MOST_SAVED = 2;
/** The active set may waste this share of a solve first, so that one early failure does not put it off. */
const BENEFIT_OF_DOUBT = 0.75;
/** One run of the method in so many is cold, which keeps the measure of the warm ones true. */
const COLD_EVERY = 32;
/** The weight of the newest figure in a running mean. */
const NEWEST = 0.25;

export interface SequenceOptions {
  /** False solves each problem as if it were alone. */
  readonly warmStart?: boolean;
}

/**
 * Solves the problems of a set one after another. Each starts from the last optimum, by its active set and then by a
 * warm interior-point start, as long as each of these ways has saved more work than it has wasted.
 */
export class Sequence {
  private readonly cache: LayoutCache = new Map();
  private readonly prepared = new Prepared();
  private last: Solution | undefined;
  private readonly saved = { activeSet: 0, warm: 0 };
  /** The mean work of a cold solve, and of any solve by the interior-point method. */
  private readonly mean = { cold: 0, interior: 0 };
  private warmRuns = 0;

  constructor(
    private readonly settings: Settings,
    private readonly options: SequenceOptions = {},
  ) {}

  /** Problems that differ only in costs and bounds are known soonest if they share their matrices' objects. */
  solve(problem: Problem, { onPlan, onIteration, cancelled }: SolveHooks = {}): Solution {
    const { cache, prepared, last, saved, mean } = this;
    const isNeighbour =
      last?.variables.values.length === problem.A.columns && last.constraints.values.length === problem.A.rows;
    const start: Start | undefined = isNeighbour ? last : undefined;
    const effort = {
      guesses: start && saved.activeSet >= -BENEFIT_OF_DOUBT * mean.interior ? Math.ceil(mean.interior) : 0,
      iterations: start && saved.warm >= 0 && this.warmRuns < COLD_EVERY ? Math.ceil(1.5 * mean.cold) : 0,
    };
    prepared.work = 0;
    const solution = solveProblem(problem, this.settings, {
      onPlan,
      onIteration,
      cancelled,
      cache,
      prepared,
      start,
      effort,
    });
    if (this.options.warmStart !== false) this.learn(solution, effort.iterations > 0);
    return solution;
  }

  private learn(solution: Solution, triedWarm: boolean): void {
    const { saved, mean } = this;
    const { status, history, iterations } = solution;
    const isActiveSet = history[0]?.route === ACTIVE_SET;
    const ofActiveSet = (isActiveSet ? mean.interior : 0) - this.prepared.work;
    saved.activeSet = Math.min(saved.activeSet + ofActiveSet + EXPLORATION * mean.interior, MOST_SAVED * mean.interior);
    if (status === "optimal") this.last = solution;
    if (isActiveSet) return;

    const warm = history.filter(({ route }) => route === WARM.name).length;
    const isCold = warm < history.length;
    const warmWork = triedWarm ? warm + SET_UP : 0;
    // A cold start takes a factorisation of its own.
    const coldWork = isCold ? iterations - Math.max(0, warm - 1) + 2 + SET_UP : 0;
    saved.warm = Math.min(
      saved.warm + (isCold ? 0 : mean.cold) - warmWork + EXPLORATION * mean.cold,
      MOST_SAVED * mean.cold,
    );
    this.warmRuns = isCold ? 0 : this.warmRuns + 1;
    if (status !== "optimal") return;
    if (isCold) mean.cold = averaged(mean.cold, coldWork);
    mean.interior = averaged(mean.interior, warmWork + coldWork);
  }
}

function averaged(mean: number, newest: number): number {
  return mean === 0 ? newest : mean + NEWEST * (newest - mean);
}
