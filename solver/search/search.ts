import { type Ending, InteriorPoint, type Referee } from "../ipm/method.js";
import { type Prepared, prepare, type Resources } from "../ipm/prepare.js";
import type { Goal, Progress } from "../ipm/termination.js";
import { Interruption } from "../model/clock.js";
import type { Plan, SolveHooks } from "../model/hooks.js";
import { type Problem, type ProblemData, senseSign } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import type { Iteration, StopReason } from "../model/solution.js";
import { type Claim, negated, type Vectors } from "../model/vectors.js";
import { type Presolved, presolve } from "../presolve/presolve.js";
import { objectiveUnit } from "../proof/objective-unit.js";
import type { Checkpoint } from "./checkpoint.js";
import { Judge } from "./judge.js";
import { FIRST_ROUTE, ROUTES, type Route, type RouteName, routesAfter } from "./routes.js";

/** A certificate's errors must be far smaller than an optimum's, so a detour is solved this far. */
const DETOUR_TOLERANCE = 1e-12;
/** When every route has ended, a point that passes the proof may have a stubborn error of this many tolerances. */
const LAST_RESORT = 10;

interface SearchHooks extends SolveHooks {
  shouldPause?(): boolean;
}

/** Runs the method along one route after another, until the judge accepts an answer. */
export class Search {
  readonly judge: Judge;
  history: Iteration[] = [];
  iterations = 0;
  private routes = [FIRST_ROUTE];
  private diverged = false;
  /** The state of the method, between a pause and the run that goes on from it. */
  private saved: Float64Array[] | undefined;
  private readonly sign: number;

  constructor(
    private readonly problem: Problem,
    private readonly settings: Settings,
    private readonly resources: Resources,
    private readonly hooks: SearchHooks,
  ) {
    this.judge = new Judge(problem, settings, resources.clock);
    this.sign = senseSign(problem);
  }

  /** Returns why it ended, unless that was with an answer. Limits and cancellation are thrown as an Interruption. */
  run(): StopReason | "paused" | undefined {
    const presolved = this.presolve();
    if (presolved.conflict && this.judge.accepts("primal_infeasible", presolved.conflict)) return undefined;
    while (this.routes.length > 0) {
      const [name] = this.routes;
      const ending = this.resources.workspace.scoped(() => this.follow(name, presolved));
      if (ending === "paused") return ending;
      this.judge.settle(this.settings.tolerance);
      if (this.judge.answer) return undefined;
      this.diverged ||= ending === "unbounded";
      this.routes = name === FIRST_ROUTE ? routesAfter(ending, this.judge.isNearlyOptimal) : this.routes.slice(1);
    }
    this.judge.settle(LAST_RESORT * this.settings.tolerance);
    if (this.judge.answer) return undefined;
    return this.diverged && !this.judge.isNearlyOptimal ? "diverged" : "stalled";
  }

  plan(): Plan {
    return this.planOf(prepare(this.resources, this.presolve().reduced, ROUTES[FIRST_ROUTE].strategy));
  }

  checkpoint(): Checkpoint {
    const { routes, diverged, iterations, history, saved = [] } = this;
    const point = this.judge.nearest?.vectors;
    const nearest = point ? [point.x, point.y, point.z] : [];
    return { routes, diverged, iterations, history, phases: this.resources.clock.phases, nearest, method: saved };
  }

  resume({ routes, diverged, iterations, history, phases, nearest: [x, y, z], method }: Checkpoint): void {
    this.routes = routes;
    this.diverged = diverged;
    this.iterations = iterations;
    this.history = history;
    this.saved = method;
    this.resources.clock.carryOver(phases);
    if (x) this.judge.examinePoint({ x, y, z });
  }

  private presolve(): Presolved {
    const { problem, resources } = this;
    resources.clock.enter("presolve");
    const { Q, c, constant } = problem;
    const minimisation =
      this.sign > 0
        ? problem
        : { ...problem, Q: { ...Q, value: negated(Q.value) }, c: negated(c), constant: -constant };
    return presolve(resources.workspace, minimisation);
  }

  private planOf({ model, analysis, bytes }: Prepared): Plan {
    const { Q, A, rowQ } = this.problem;
    // The problem, its reduction and the proof's copy; then names, bounds and the answer's vectors.
    const besides = 40 * (Q.value.length + A.value.length + rowQ.value.length) + 250 * (A.rows + A.columns);
    return {
      variables: model.variables,
      rows: model.size - model.variables,
      factorNonzeros: analysis.nonzeros,
      flops: analysis.flops,
      bytes: bytes + besides,
    };
  }

  /** Runs the method once. A detour's optimum goes to the judge as the certificate that it stands for. */
  private follow(name: RouteName, presolved: Presolved): Ending {
    const { strategy, detour }: Route = ROUTES[name];
    const inner = detour && presolve(this.resources.workspace, detour.formulate(presolved.reduced));
    const { reduced } = inner ?? presolved;
    const prepared = prepare(this.resources, reduced, strategy);
    if (name === FIRST_ROUTE && !this.saved) this.hooks.onPlan?.(this.planOf(prepared));
    const offer = (claim: Claim, vectors: Vectors): boolean =>
      this.judge.accepts(claim, presolved.restore(claim, vectors));
    const referee: Referee = {
      observe: (progress, step) => this.record(name, progress, step, reduced.constant, detour),
      accepts: (claim, vectors) => {
        if (!detour || !inner) return offer(claim, vectors);
        return claim === "optimal" && offer(detour.proves, inner.restore(claim, vectors));
      },
      beforeStep: () => this.countIteration(),
      shouldPause: () => this.hooks.shouldPause?.() ?? false,
    };
    const method = new InteriorPoint(this.resources, prepared, this.goalOf(reduced, detour), strategy);
    try {
      if (this.saved) method.load(this.saved);
      this.saved = undefined;
      const ending = method.run(referee);
      if (ending === "paused") this.saved = method.save();
      return detour && ending !== "paused" ? "stalled" : ending;
    } finally {
      method.close();
      if (!detour && !this.judge.answer && !this.saved) offer("optimal", method.bestPoint());
    }
  }

  private goalOf(reduced: ProblemData, detour: Route["detour"]): Goal {
    if (detour) {
      const constants = [reduced.constant, reduced.constant] as const;
      return { tolerance: DETOUR_TOLERANCE, constants, objectiveUnit: objectiveUnit(reduced) };
    }
    const { tolerance, absoluteTolerance } = this.settings;
    const constants = [reduced.constant, reduced.constant - this.sign * this.problem.constant] as const;
    return { tolerance, absoluteTolerance, constants, objectiveUnit: objectiveUnit(this.problem) };
  }

  private countIteration(): void {
    this.resources.clock.poll();
    if (this.iterations >= this.settings.maxIterations) throw new Interruption("iteration_limit");
    this.iterations++;
  }

  private record(route: string, progress: Progress, step: number, constant: number, detour: Route["detour"]): void {
    if (!Number.isFinite(progress.dualObjective + progress.primal + progress.dual + progress.gap + step)) return;
    const sign = detour ? 1 : this.sign;
    const entry = {
      iteration: this.iterations,
      route,
      objective: sign * (progress.objective + constant),
      dualObjective: sign * (progress.dualObjective + constant),
      primal: progress.primal,
      dual: progress.dual,
      gap: progress.gap,
      step,
      seconds: this.resources.clock.seconds,
    };
    this.history.push(entry);
    this.hooks.onIteration?.(entry);
  }
}
