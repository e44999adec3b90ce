import { type Answer, checkPoint, isDoubtful } from "./attempts/answer.js";
import { auxiliarySolver } from "./attempts/auxiliary-solver.js";
import { decodeCheckpoint, encodeCheckpoint } from "./attempts/checkpoint.js";
import { explainedFindings } from "./attempts/explained.js";
import { crossedFindings, DOUBT_WARNING, type Findings, unknownFindings } from "./attempts/findings.js";
import { Prepared } from "./attempts/prepared.js";
import { Search, type WarmEffort } from "./attempts/search.js";
import type { Resources } from "./attempts/system.js";
import { type ConvexityReport, checkConvexity } from "./convexity/check.js";
import { settleCurvature } from "./convexity/settle.js";
import { restateSquares } from "./convexity/squares.js";
import type { LayoutCache } from "./linalg/analysis.js";
import { type Workspace, withWorkspace } from "./linalg/workspace.js";
import { Clock, Interruption } from "./model/clock.js";
import { asRefusal } from "./model/errors.js";
import type { Plan, SolveHooks } from "./model/hooks.js";
import { infiniteBoundWarnings } from "./model/past-infinity.js";
import { Phase } from "./model/phases.js";
import type { Problem } from "./model/problem.js";
import type { Settings } from "./model/settings.js";
import { emptySolution, rejectedSolution, type Solution, type StopReason } from "./model/solution.js";
import { matchStart, type Start } from "./model/start.js";
import { summarise } from "./model/summary.js";
import { zeroVectors } from "./model/vectors.js";
import { findCrossedBounds } from "./proof/crossed-bounds.js";

export interface CoreOptions extends SolveHooks {
  /** Carries orderings and symbolic analyses from one solve to the next; start with `new Map()`. */
  readonly cache?: LayoutCache;
  readonly start?: Start;
  readonly effort?: WarmEffort;
  /** Carries the rest of what depends only on the matrices. */
  readonly prepared?: Prepared;
}

/** For a start of which nothing is known. */
const WARM_EFFORT: WarmEffort = { guesses: 6, iterations: 30 };

export interface SliceOptions extends CoreOptions {
  /** Asked between iterations, after at least one new one. True ends the slice with a checkpoint. */
  shouldPause?(): boolean;
  /** The checkpoint of an earlier slice of the same problem and settings. Time, iterations and history carry on. */
  readonly resume?: Uint8Array;
}

export interface Paused {
  readonly status: "paused";
  readonly checkpoint: Uint8Array;
}

/** Solves and proves. A refused problem comes back `rejected`; `seconds.read` is left for the caller to fill in. */
export function solveProblem(problem: Problem, settings: Settings, options: CoreOptions = {}): Solution {
  return solveSlice(problem, settings, options) as Solution;
}

export function solveSlice(stated: Problem, settings: Settings, options: SliceOptions): Solution | Paused {
  const clock = new Clock(settings.timeLimit, options.cancelled);
  const problem = restateSquares(stated);
  return withWorkspace((workspace) => {
    const resources = equip(workspace, clock, settings, options.cache);
    const search = new Search(problem, settings, resources, options);
    const checkpoint = options.resume && decodeCheckpoint(options.resume);
    if (checkpoint) search.resume(checkpoint);
    const warnings = problem.warnings.slice();
    const findings = find(problem, settings, resources, search, warnings, options);
    clock.enter(Phase.proof);
    if (findings instanceof Uint8Array) return { status: "paused", checkpoint: findings };
    // Assigned and not spread: V8 gives each object that is spread and extended a new shape, which is slow to read.
    return Object.assign(emptySolution(findings.status, settings), findings, {
      problem: summarise(stated),
      iterations: search.iterations,
      warnings: warnings.concat(search.warnings, infiniteBoundWarnings(problem, findings)),
      history: search.history,
      seconds: { read: 0, solve: clock.seconds, phases: clock.phases },
    });
  }, options.prepared);
}

/** Checks convexity and predicts the cost of a solve without running it. Throws a ProblemError for a refusal. */
export function planProblem(stated: Problem, settings: Settings): Plan {
  const problem = restateSquares(stated);
  return withWorkspace((workspace) => {
    const resources = equip(workspace, new Clock(), settings);
    try {
      checkConvexity(problem, settings, workspace);
      if (findCrossedBounds(problem)) return { variables: 0, rows: 0, factorNonzeros: 0, flops: 0, bytes: 0 };
      return new Search(problem, settings, resources).plan();
    } catch (error) {
      throw asRefusal(error);
    }
  });
}

function equip(workspace: Workspace, clock: Clock, settings: Settings, cache?: LayoutCache): Resources {
  workspace.watch = clock;
  workspace.limit = Math.min(workspace.limit, (settings.memoryLimit ?? Infinity) * 2 ** 20);
  return { workspace, clock, threads: settings.threads, cache };
}

/** Gives a checkpoint if it is paused. */
function find(
  problem: Problem,
  settings: Settings,
  resources: Resources,
  search: Search,
  warnings: string[],
  { start, effort = WARM_EFFORT, prepared = start && new Prepared(), resume }: SliceOptions,
): Findings | Uint8Array {
  const solveAux = auxiliarySolver(settings, resources);
  let answer: Answer | undefined;
  const unfinished = (reason: StopReason): Findings => {
    const best = answer?.claim === "optimal" ? answer : search.best;
    return unknownFindings(problem, reason, best ?? checkPoint(problem, zeroVectors(problem), settings));
  };
  try {
    const check = (): ConvexityReport => checkConvexity(problem, settings, resources.workspace, resources.cache);
    const convexity = prepared ? prepared.convexity(problem, check) : check();
    warnings.push(...convexity.warnings);
    const crossed = findCrossedBounds(problem);
    if (crossed) return crossedFindings(problem, crossed);

    const point = start && !resume ? matchStart(problem, start) : undefined;
    if (!point) prepared?.makeRoom(resources.workspace);
    const outcome = (point && prepared && search.runFrom(point, prepared, effort)) ?? search.run();
    if ("checkpoint" in outcome) return encodeCheckpoint(outcome.checkpoint);
    if ("answer" in outcome) answer = outcome.answer;
    else if (outcome.stop !== "stalled" && outcome.stop !== "diverged") return unfinished(outcome.stop);
    if (convexity.doubtful.length > 0) {
      settleCurvature(problem, convexity, answer, settings, solveAux, resources.workspace);
      // A probe that was cut short has not cleared the answer.
      resources.clock.poll();
    }
    if ("stop" in outcome) return unfinished(outcome.stop);
    if (outcome.answer.claim === "optimal" && isDoubtful(outcome.answer.proof)) warnings.push(DOUBT_WARNING);
    return explainedFindings(problem, outcome.answer, solveAux);
  } catch (error) {
    if (error instanceof Interruption) return unfinished(error.reason);
    return rejectedSolution(asRefusal(error), settings);
  }
}
