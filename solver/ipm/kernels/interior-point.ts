import { Point } from "../../kkt/kernels/model";
import { Regularisation } from "../../kkt/kernels/regularisation";
import { KktSystem } from "../../kkt/kernels/system";
import { release, top } from "../../linalg/kernels/memory";
import { Embedding } from "./embedding";
import { Iterate } from "./iterate";
import { PredictorCorrector } from "./predictor-corrector";
import { Start } from "./start";
import { Goal, Progress, Stagnation, Termination } from "./termination";

/** All that the method needs to go on exactly as it would have, beside its arrays. */
@unmanaged
export class MethodState {
  step!: f64;
  kappa!: f64;
  solveError!: f64;
  regularisation!: Regularisation;
  stagnation!: Stagnation;
}

/** A primal-dual interior-point method from an infeasible start (Wright, 1997). */
export class InteriorPoint {
  readonly iterate: Iterate;
  private readonly steps: PredictorCorrector;
  private readonly termination: Termination;
  private readonly progress: Progress = new Progress();

  constructor(system: KktSystem, goal: Goal, homogeneous: bool, patience: f64) {
    const iterate = new Iterate(system);
    this.iterate = iterate;
    this.steps = homogeneous ? new Embedding(iterate, true) : new PredictorCorrector(iterate, iterate.hasQuadraticRows);
    this.termination = new Termination(iterate, goal, homogeneous, patience);
  }

  /** From near a scaled point, or else cold. */
  start(near: Point | null): void {
    const mark = top();
    if (near) new Start(this.iterate).warm(near);
    else new Start(this.iterate).cold();
    release(mark);
  }

  check(): Progress {
    this.iterate.measure();
    this.termination.check(this.progress);
    return this.progress;
  }

  /** Follows `check`. */
  step(): void {
    this.progress.step = this.steps.step(this.termination.leastGap);
  }

  save(): MethodState {
    const solver = this.steps.solver;
    const stagnation = this.termination.record;
    return {
      step: this.progress.step,
      kappa: this.steps.kappa,
      solveError: solver.error,
      regularisation: solver.regularisation,
      stagnation,
    };
  }

  /** In place of `start`. The caller restores the arrays. */
  resume(state: MethodState): void {
    this.progress.step = state.step;
    this.steps.kappa = state.kappa;
    this.steps.solver.error = state.solveError;
    this.steps.solver.regularisation = state.regularisation;
    this.termination.record = state.stagnation;
  }
}
