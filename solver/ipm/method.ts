import { type Analysis, analyse } from "../linalg/analysis.js";
import { Ldl } from "../linalg/ldl.js";
import type { Workspace } from "../linalg/workspace.js";
import type { Clock } from "../model/clock.js";
import type { ProblemData } from "../model/problem.js";
import type { Claim, Vectors } from "../model/vectors.js";
import { COUNT, T } from "../tune.js";
import { Iterate } from "./iterate.js";
import { kernelModule, type Model } from "./kernels.generated.js";
import { KRYLOV_STEPS, LinearSystem } from "./linear-system.js";
import { buildModel } from "./model.js";
import { Newton } from "./newton.js";
import { Polish } from "./polish.js";
import { scaleModel } from "./scaling.js";
import { chooseStart } from "./start.js";
import type { Strategy } from "./strategy.js";
import { type Goal, type Progress, Termination, type Verdict } from "./termination.js";

const EXPECTED_FACTORISATIONS = 15;

export interface Resources {
  readonly workspace: Workspace;
  readonly clock: Clock;
  readonly threads: number;
  readonly cache?: Map<string, unknown>;
}

/** Whoever runs the method decides what counts as an answer, and when to stop. */
export interface Referee {
  /** Called for each point. */
  observe(progress: Progress, step: number): void;
  /** Whether the vectors settle the matter. */
  accepts(claim: Claim, vectors: Vectors): boolean;
  /** Throws to end the run. */
  beforeStep(): void;
  shouldPause(): boolean;
}

/** `infeasible` and `unbounded` are suspicions that no proof bore out. */
export type Ending = "accepted" | "paused" | "infeasible" | "unbounded" | "stalled";

/** A problem that is laid out and ordered, and what running the method on it will take. */
export interface Prepared {
  readonly model: Model;
  readonly analysis: Analysis;
  /** The workspace's size once the method has allocated all that it needs. */
  readonly bytes: number;
}

export function prepare({ workspace, clock, cache }: Resources, problem: ProblemData): Prepared {
  clock.enter("presolve");
  const model = buildModel(workspace, problem);
  clock.enter("ordering");
  const pattern = { size: model.size, start: model.start, index: model.index.subarray(0, model.start[model.size]) };
  const analysis = analyse(workspace, pattern, { cache, expectedFactorisations: EXPECTED_FACTORISATIONS });
  const sides = workspace.kernels(kernelModule).countSides(model);
  const floats = (27 + 2 * KRYLOV_STEPS) * model.size + 16 * sides + (model.terms.count > 0 ? model.index.length : 0);
  return { model, analysis, bytes: workspace.bytesInUse + analysis.bytes + 8 * floats };
}

/** A primal-dual interior-point method from an infeasible start, with quadratic rows kept quadratic. */
export class InteriorPoint {
  private readonly ldl: Ldl;
  private readonly iterate: Iterate;
  private readonly system: LinearSystem;
  private readonly newton: Newton;
  private readonly termination: Termination;
  private readonly polish: Polish;
  private readonly best: { value: Float64Array; dual: Float64Array };
  private readonly spare: { value: Float64Array; dual: Float64Array };
  private readonly state = { iterations: 0, step: 0, bestDistance: Infinity, polishedAt: Infinity, refusals: 0 };
  private readonly flopsPerEntry: number;

  constructor(
    private readonly resources: Resources,
    { model, analysis, bytes }: Prepared,
    goal: Goal,
    private readonly strategy: Strategy,
  ) {
    const { workspace, clock, threads } = resources;
    workspace.require(bytes - workspace.bytesInUse);
    clock.enter("presolve");
    this.iterate = new Iterate(workspace, model, scaleModel(workspace, model, strategy.balanceSweeps));
    clock.enter("ordering");
    this.ldl = new Ldl(workspace, analysis, { positives: model.variables, threads, floorPivots: true });
    clock.enter("steps");
    this.flopsPerEntry = analysis.flops / (analysis.nonzeros + 5 * model.size);
    const correctors = T("correctors", this.flopsPerEntry > 200 ? 4 : this.flopsPerEntry > 30 ? 2 : 1);
    this.system = new LinearSystem(workspace, this.iterate, this.ldl, clock);
    this.newton = new Newton(workspace, this.iterate, this.system, strategy, correctors);
    this.termination = new Termination(this.iterate, goal, strategy.patience);
    this.polish = new Polish(workspace, this.iterate, this.system);
    this.best = { value: workspace.floats(model.size), dual: workspace.floats(model.size) };
    this.spare = { value: workspace.floats(model.size), dual: workspace.floats(model.size) };
  }

  run(referee: Referee): Ending {
    const { iterate, newton, termination, state } = this;
    if (state.iterations === 0) chooseStart(this.resources.workspace, iterate, this.system, this.strategy.startMargin);
    for (;;) {
      iterate.measure();
      const verdict = termination.judge();
      this.keepIfBest();
      referee.observe(termination.progress, state.step);
      const ending = this.conclude(verdict, referee);
      if (ending) return ending;
      referee.beforeStep();
      newton.predict();
      const step = newton.correct(termination.leastGap);
      iterate.advance(step);
      state.step = Math.min(step.primal, step.dual);
      state.iterations++;
      if (referee.shouldPause()) return "paused";
    }
  }

  /** The point that came nearest to an optimum. */
  bestPoint(): Vectors {
    return this.vectorsOf(this.best);
  }

  close(): void {
    this.ldl.close();
  }

  /** All that `load` needs to go on exactly as this run would have. */
  save(): Float64Array[] {
    const numbers = this.states().flatMap((state) => Object.values(state));
    return [Float64Array.from(numbers), ...this.lastingArrays().map((array) => new Float64Array(array))];
  }

  load([numbers, ...arrays]: Float64Array[]): void {
    let next = 0;
    for (const state of this.states()) for (const key of Object.keys(state)) state[key] = numbers[next++];
    for (const [k, array] of this.lastingArrays().entries()) array.set(arrays[k]);
  }

  private states(): Record<string, number>[] {
    return [this.state, this.termination.state, this.newton.state, this.newton.shifts.state];
  }

  private lastingArrays(): Float64Array[] {
    const { value, dual, slack, multiplier } = this.iterate.point;
    const { inverseSlack, inverseMultiplier } = this.system.matrix;
    return [value, dual, slack, multiplier, inverseSlack, inverseMultiplier, this.best.value, this.best.dual];
  }

  private keepIfBest(): void {
    if (!(this.termination.distance < this.state.bestDistance)) return;
    this.state.bestDistance = this.termination.distance;
    this.best.value.set(this.iterate.point.value);
    this.best.dual.set(this.iterate.point.dual);
  }

  /** Puts what the point looks like to the referee. */
  private conclude(verdict: Verdict, referee: Referee): Ending | undefined {
    const { iterate, termination, state } = this;
    if (verdict === "unfinished") {
      const early = termination.distance < Math.min(T("early", 1e3), 1e-2 * state.polishedAt);
      return early && this.offerPolished(referee, 1) ? "accepted" : undefined;
    }
    if (verdict === "optimal") {
      const polished = termination.distance < 1e-2 * state.polishedAt && this.offerPolished(referee, T("guesses", 3));
      return polished || referee.accepts("optimal", this.vectorsOf(iterate.point)) ? "accepted" : undefined;
    }
    if (verdict === "stalled") {
      if (termination.distance < 1e6 && this.offerPolished(referee, 8)) return "accepted";
      if (referee.accepts("optimal", this.bestPoint())) return "accepted";
      return termination.suspicion();
    }
    const claim = verdict === "infeasible" ? "primal_infeasible" : "dual_infeasible";
    if (referee.accepts(claim, this.vectorsOf(iterate.point))) return "accepted";
    return ++state.refusals > this.strategy.patience / 2 ? verdict : undefined;
  }

  private offerPolished(referee: Referee, guesses: number): boolean {
    const { clock } = this.resources;
    this.state.polishedAt = this.termination.distance;
    clock.enter("polish");
    const vectors = this.polish.run(guesses);
    clock.enter("steps");
    const accepted = vectors !== undefined && referee.accepts("optimal", vectors);
    if (accepted) COUNT.polished++;
    return accepted;
  }

  private vectorsOf({ value, dual }: { value: Float64Array; dual: Float64Array }): Vectors {
    this.spare.value.set(value);
    this.spare.dual.set(dual);
    return this.iterate.unscale(this.spare);
  }
}
