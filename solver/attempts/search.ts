import { Looks } from "../ipm/kernels/looks.js";
import { InteriorPoint } from "../ipm/kernels.generated.js";
import type { KktSystem } from "../kkt/kernels.generated.js";
import { Interruption } from "../model/clock.js";
import type { Plan, SolveHooks } from "../model/hooks.js";
import { Phase } from "../model/phases.js";
import { placeProblem } from "../model/placed.js";
import { type Problem, senseSign } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import { ACTIVE_SET, type Iteration, type StopReason } from "../model/solution.js";
import { type Candidate, inSense, type Vectors } from "../model/vectors.js";
import { missWarnings, postsolve, presolve, type Trail } from "../presolve/presolve.js";
import { objectiveUnit } from "../proof/kernels.generated.js";
import { type Answer, type CheckedPoint, checkPlacedPoint, isFinal, proveCertificate } from "./answer.js";
import { ATTEMPTS, type Attempt, type Formulation, WARM } from "./attempts.js";
import { Candidates } from "./candidates.js";
import { type Checkpoint, resumeMethod, saveMethod } from "./checkpoint.js";
import { Kept, type KeptState } from "./kept.js";
import type { Prepared } from "./prepared.js";
import { kktSystem, methodBytes, order, planOf, type Resources } from "./system.js";

interface SearchHooks extends SolveHooks {
  shouldPause?(): boolean;
}

export type Outcome = { readonly answer: Answer } | { readonly stop: StopReason } | { readonly checkpoint: Checkpoint };

/** How many active sets, and how many iterations, a start is worth. */
export interface WarmEffort {
  readonly guesses: number;
  readonly iterations: number;
}

/** Makes one attempt after another, until a candidate passes the proof. */
export class Search {
  history: Iteration[] = [];
  iterations = 0;
  warnings: readonly string[] = [];
  private kept: Kept;
  private diverged = false;
  private trail: Trail | undefined;
  private paused: Checkpoint | undefined;
  private isPlanned = false;
  private lastIteration: number;

  constructor(
    private readonly problem: Problem,
    private readonly settings: Settings,
    private readonly resources: Resources,
    private readonly hooks: SearchHooks = {},
  ) {
    this.kept = new Kept(problem, settings);
    this.lastIteration = settings.maxIterations;
  }

  /** The point that came nearest to an answer. */
  get best(): CheckedPoint | undefined {
    return this.kept.best;
  }

  /**
   * Tries a start's active set, and then the method from near it. Unless that gives a final answer, or time runs out,
   * `run` goes on exactly as it would have with no start.
   */
  runFrom(given: Vectors, prepared: Prepared, { guesses, iterations }: WarmEffort): Outcome | undefined {
    const { problem, settings, resources } = this;
    const start = inSense(problem, given);
    const answer = guesses > 0 && !problem.cones && prepared.solveActiveSet(start, guesses, settings, resources);
    if (answer) {
      const { objective, dualObjective, checks } = answer.proof;
      const relative = (k: number): number => (settings.tolerance * checks[k].value) / checks[k].limit;
      const figures = { objective, dualObjective, primal: relative(0), dual: relative(1), gap: relative(2), step: 0 };
      this.note(ACTIVE_SET, 1, figures);
      return { answer };
    }
    prepared.makeRoom(resources.workspace);
    if (iterations === 0 || this.presolved.conflict) return undefined;
    this.lastIteration = Math.min(iterations, settings.maxIterations);
    const { presolved } = this;
    const isWhole = presolved.reduced.$address === presolved.stated.$address;
    const from = {
      point: presolved.forward(start),
      system: isWhole ? prepared.system(resources.workspace) : undefined,
    };
    const outcome = resources.workspace.scoped(() => this.make(WARM, undefined, from));
    if (outcome && "answer" in outcome && isFinal(outcome.answer)) return outcome;
    if (outcome && "stop" in outcome && outcome.stop !== "iteration_limit") return outcome;
    this.kept = new Kept(problem, settings);
    this.diverged = false;
    this.lastIteration = this.iterations + settings.maxIterations;
    return undefined;
  }

  run(): Outcome {
    const { conflict } = this.presolved;
    const answer =
      conflict && this.kept.offer(proveCertificate(this.problem, { claim: "primal_infeasible", vectors: conflict }));
    if (answer) return { answer };
    for (const attempt of ATTEMPTS) {
      if (this.paused && this.paused.attempt !== attempt.name) continue;
      const { proven } = this.kept;
      if (!this.paused && proven && !attempt.mayOverturn(proven.proof)) continue;
      const outcome = this.resources.workspace.scoped(() => this.make(attempt, this.paused));
      if (outcome) return outcome;
      this.paused = undefined;
    }
    const { last } = this.kept;
    return last ? { answer: last } : { stop: this.diverged ? "diverged" : "stalled" };
  }

  plan(): Plan {
    return planOf(this.problem, order(this.resources, this.presolved.reduced));
  }

  /** The next `run` goes on from here. */
  resume(checkpoint: Checkpoint): void {
    this.paused = checkpoint;
    this.diverged = checkpoint.diverged;
    this.iterations = checkpoint.iterations;
    this.history = checkpoint.history;
    this.kept = new Kept(this.problem, this.settings, checkpoint.kept);
    this.resources.clock.carryOver(checkpoint.phases);
  }

  /** The interior-point loop. It gives nothing if the method stalls. */
  private make(
    attempt: Attempt,
    paused: Checkpoint | undefined,
    start?: { point: Vectors; system?: KktSystem },
  ): Outcome | undefined {
    const { resources, hooks } = this;
    const guides = paused?.guides ?? this.kept.save();
    const formulation = this.formulate(attempt, guides);
    const { workspace } = resources;
    const ordered = start?.system ?? order(resources, formulation.data, formulation.near);
    if (!this.isPlanned && !paused) hooks.onPlan?.(planOf(this.problem, ordered));
    this.isPlanned = true;
    const near = start && ordered.scaled.scale(start.point);
    if (start && !near) return undefined;
    workspace.require(methodBytes(ordered));
    const system = start?.system ?? kktSystem(resources, ordered);
    const method = InteriorPoint.create(workspace, system, formulation.goal, attempt.homogeneous, attempt.patience);
    const candidates = new Candidates(method, system);
    const { forCertificate } = formulation.goal;
    resources.clock.enter(Phase.steps);
    try {
      if (paused) resumeMethod(paused, method, candidates);
      else method.start(near);
      for (;;) {
        const progress = method.check().read();
        this.diverged ||= !forCertificate && progress.stalled && progress.looks === Looks.Unbounded;
        this.note(attempt.name, forCertificate ? 1 : senseSign(this.problem), progress);
        for (const candidate of candidates.of(progress)) {
          const answer = this.examine(formulation, candidate);
          if (answer) return { answer };
        }
        if (progress.stalled) return undefined;
        this.countIteration();
        method.step();
        if (hooks.shouldPause?.()) return { checkpoint: this.checkpoint(attempt, guides, method, candidates) };
      }
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      const answer = this.examine(formulation, candidates.best);
      return answer ? { answer } : { stop: error.reason };
    }
  }

  /** Postsolves a candidate and proves it. */
  private examine({ restore }: Formulation, candidate: Candidate): Answer | undefined {
    const { problem, presolved, resources } = this;
    const phase = resources.clock.enter(Phase.proof);
    const answer = resources.workspace.scoped(() => {
      const restored = restore(candidate);
      const stated = restored && postsolve(presolved, restored);
      if (stated?.claim === "optimal")
        return checkPlacedPoint(problem, presolved.stated, stated.vectors, this.settings);
      return stated && proveCertificate(problem, stated);
    });
    resources.clock.enter(phase);
    return this.kept.offer(answer);
  }

  /** It stays in the workspace, so it is first asked for outside the scope of any attempt. */
  private get presolved(): Trail {
    if (this.trail) return this.trail;
    const { workspace, clock } = this.resources;
    clock.enter(Phase.presolve);
    clock.poll();
    this.trail = presolve(workspace, placeProblem(workspace, this.problem));
    this.warnings = missWarnings(this.trail, this.problem.rowNames);
    return this.trail;
  }

  private formulate(attempt: Attempt, { best, furthest }: KeptState): Formulation {
    const { presolved } = this;
    const { tolerance, absoluteTolerance = Infinity } = this.settings;
    const { Q, c, constant: statedConstant } = presolved.stated;
    const unit = objectiveUnit(this.resources.workspace, Q, c);
    return attempt.formulate({
      data: presolved.reduced,
      goal: { tolerance, absoluteTolerance, statedConstant, objectiveUnit: unit, forCertificate: false },
      best: best && presolved.forward(best).x,
      furthest: furthest && presolved.forward(furthest).x,
    });
  }

  private countIteration(): void {
    this.resources.clock.poll();
    if (this.iterations >= this.lastIteration) throw new Interruption("iteration_limit");
    this.iterations++;
  }

  private checkpoint({ name }: Attempt, guides: KeptState, method: InteriorPoint, candidates: Candidates): Checkpoint {
    const { diverged, iterations, history } = this;
    const { clock } = this.resources;
    clock.enter(Phase.steps);
    const progress = { diverged, iterations, history, phases: clock.phases, kept: this.kept.save() };
    return { attempt: name, ...progress, guides, ...saveMethod(method, candidates) };
  }

  private note(route: string, sign: number, figures: Omit<Iteration, "iteration" | "route" | "seconds">): void {
    const { objective, dualObjective, primal, dual, gap, step } = figures;
    if (!Number.isFinite(dualObjective + primal + dual + gap + step)) return;
    const entry = {
      iteration: this.iterations,
      route,
      objective: sign * objective,
      dualObjective: sign * dualObjective,
      primal,
      dual,
      gap,
      step,
      seconds: this.resources.clock.seconds,
    };
    this.history.push(entry);
    this.hooks.onIteration?.(entry);
  }
}
