import type { Workspace } from "../linalg/workspace.js";
import { Directions } from "./directions.js";
import type { Iterate } from "./iterate.js";
import { Measure } from "./kernels/slots.js";
import { placeResiduals, type Residuals } from "./kernels.generated.js";
import type { LinearSystem } from "./linear-system.js";
import { Step } from "./step.js";
import type { Strategy } from "./strategy.js";

/** The most by which one step tries to shrink the gap. */
const LEAST_CENTRING = 1e-8;
/** After an affine step shorter than this, the second-order terms of a whole one are no guide. */
const SHORT = 0.05;
/** With quadratic rows, the gap stays above this share of the effect of the residuals that the step will leave. */
const LAG = 0.1;
/** A step longer than this is not worth a centrality corrector. */
const LONG = 0.9;
/** A corrector that lengthens the steps by less than this factor is the last. */
const WORTHWHILE = 1.01;

/** Newton directions towards the central path: Mehrotra's predictor and corrector (1992), then Gondzio's (1996). */
export class Newton {
  readonly directions: Directions;
  /** The residuals over μ at the first point. */
  readonly state = { primalPace: 0, dualPace: 0 };
  private step: Step;
  /** The affine step, and then each candidate for a better `step`. */
  private trial: Step;
  /** The residuals that the correctors set out to remove. */
  private readonly aim: Residuals;

  constructor(
    workspace: Workspace,
    private readonly iterate: Iterate,
    system: LinearSystem,
    private readonly strategy: Strategy,
    private readonly correctors: number,
  ) {
    const { model, sides, residuals, curved } = iterate;
    this.directions = new Directions(workspace, iterate, system, strategy.bendLimit);
    this.step = new Step(workspace, iterate, strategy);
    this.trial = new Step(workspace, iterate, strategy);
    this.aim =
      curved || strategy.pacing > 0
        ? placeResiduals(workspace, {
            ...residuals,
            entry: workspace.floats(model.size),
            side: workspace.floats(sides.count),
          })
        : residuals;
  }

  /** Factors at the point, and finds the step that aims straight for the optimum. */
  predict(): Step {
    const { kernels, sides, point, residuals } = this.iterate;
    kernels.aimAtZero(sides, point, this.trial.direction.target);
    this.directions.first(this.trial, residuals);
    return this.trial;
  }

  /** Aims for a gap of at least `leastGap`. Gives nothing if rounding spoiled the step; the next try has larger shifts. */
  correct(affine: Step, leastGap: number): Step | undefined {
    const { kernels, sides, point } = this.iterate;
    const goal = this.chooseMu(affine, leastGap);
    const trust = Math.min(1, affine.length / SHORT) ** 2;
    if (this.aim !== this.iterate.residuals) this.chooseResiduals(goal, trust);
    kernels.aimAtCentre(sides, point, affine.direction, goal, trust, this.step.direction.target);
    this.directions.next(this.step, this.aim);
    for (let k = 0; k < this.correctors && this.recentre(goal); ) k++;
    if (!this.directions.finish(this.step, this.aim)) return undefined;
    this.step.stopShort();
    return this.step;
  }

  /** Mehrotra's choice, unless that would let the gap run ahead of the residuals. */
  private chooseMu(affine: Step, leastGap: number): number {
    const { sides, measures, mu, curved } = this.iterate;
    const { pacing } = this.strategy;
    if (sides.count === 0) return 0;
    const centring = Math.max(LEAST_CENTRING, (affine.meanProduct() / mu) ** 3);
    // A curved row whose slack is far below its residual has no room left to bend.
    const lagging = curved && pacing === 0 ? LAG * (1 - affine.length) * measures[Measure.ResidualEffect] : 0;
    const least = Math.max(leastGap, lagging, pacing * measures[Measure.DualEffect]);
    return Math.min(mu, Math.max(centring * mu, least / sides.count));
  }

  /** Leaves in place the share of each residual that keeps pace with μ, and looks ahead to what curvature will add. */
  private chooseResiduals(goal: number, trust: number): void {
    const { kernels, model, sides, residuals, measures, mu, curved } = this.iterate;
    const { state, aim } = this;
    state.primalPace ||= measures[Measure.Primal] / mu;
    state.dualPace ||= measures[Measure.Dual] / mu;
    const removed = (pace: number, residual: number): number =>
      Math.max(0, 1 - ((this.strategy.pacing * goal * pace) / residual || 0));
    const primal = removed(state.primalPace, measures[Measure.Primal]);
    const dual = curved ? 1 : removed(state.dualPace, measures[Measure.Dual]);
    kernels.shareResiduals(model, sides, residuals, primal, dual, aim);
    if (curved) kernels.addMultiple(model.variables, aim.entry, trust, this.directions.secondOrder);
  }

  /** Tries for longer steps. Returns whether that went well enough to try again. */
  private recentre(goal: number): boolean {
    const { kernels, sides, point } = this.iterate;
    const { step, trial } = this;
    if (step.length > LONG) return false;
    kernels.aimAtOutliers(
      sides,
      point,
      step.direction,
      longer(step.primal),
      longer(step.dual),
      goal,
      trial.direction.target,
    );
    this.directions.next(trial, this.aim);
    const gain = (trial.primal * trial.dual) / (step.primal * step.dual);
    if (!(gain > 1)) return false;
    this.step = trial;
    this.trial = step;
    return gain > WORTHWHILE;
  }
}

function longer(length: number): number {
  return Math.min(1, 1.5 * length + 0.2);
}
