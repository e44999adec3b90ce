import type { Workspace } from "../linalg/workspace.js";
import { COUNT, DEBUG, T } from "../tune.js";
import type { Iterate } from "./iterate.js";
import { Measure, Reach, SolveError } from "./kernels/slots.js";
import { type Direction, placeDirection, placeResiduals, type Residuals } from "./kernels.generated.js";
import type { Allowance, LinearSystem } from "./linear-system.js";
import { Shifts } from "./shifts.js";
import type { Strategy } from "./strategy.js";

/** A direction, and how far its primal and dual parts are to be followed. */
export interface Step {
  readonly direction: Direction;
  /** Indexed by Reach. */
  readonly reach: Float64Array;
  readonly rightSide: Float64Array;
  primal: number;
  dual: number;
}

const P = {
  theta: T("theta", 0.5),
  thetaBelow: T("thetaBelow", 0),
  weightPow: T("weightPow", 2),
  jam: T("jam", 0.1),
  jamLast: T("jamLast", 0.1),
  lift: T("lift", 0),
  liftCap: T("liftCap", 100),
  wreck: T("wreck", 1e8),
  keepP: T("keepP", T("keep", 0)),
  keepD: T("keepD", T("keep", 0)),
  smart: T("smart", 0),
  eta: T("eta", 0.03),
  etaGap: T("etaGap", 0.03),
  floor: T("floor", 1e-15),
  ruin: T("ruin", 30),
  sigmaPow: T("sigmaPow", 3),
  sigmaMin: T("sigmaMin", 1e-8),
  skip: T("skip", 0.9),
  grow: T("grow", 1.5),
  add: T("add", 0.2),
  accept: T("accept", 1.01),
  gamma: T("gamma", 0.02),
  minFrac: T("minFrac", 0.9),
  maxFrac: T("maxFrac", 0.99999),
  weightBelow: T("weightBelow", 0.05),
  antic: T("antic", 1),
  care: T("care", 10),
  sep: T("sep", 1),
  qFrac: T("qFrac", 0.99),
  sepQ: T("sepQ", 0),
};

/** Newton directions towards the central path: Mehrotra's predictor and corrector (1992), then Gondzio's (1996). */
export class Newton {
  readonly shifts = new Shifts();
  /** How far the last direction was from what was allowed, before refinement. */
  readonly state = { last: 1, error: 0, primalPerMu: 0, dualPerMu: 0 };
  private readonly allowed: Allowance = { variables: 0, rows: 0 };
  private step: Step;
  private trial: Step;
  private readonly secondOrder: Float64Array;
  /** The residuals that the correctors aim to remove. */
  private readonly anticipated: Residuals;
  private wrongPivots = 0;

  constructor(
    workspace: Workspace,
    private readonly iterate: Iterate,
    private readonly system: LinearSystem,
    private readonly strategy: Strategy,
    private readonly correctors: number,
  ) {
    const { model, residuals } = iterate;
    const curved = model.terms.count > 0;
    this.step = newStep(workspace, iterate);
    this.trial = newStep(workspace, iterate);
    this.secondOrder = workspace.floats(curved ? model.size : 0);
    this.anticipated = placeResiduals(workspace, {
      ...residuals,
      entry: workspace.floats(model.size),
      side: workspace.floats(iterate.sides.count),
    });
  }

  /** Factors at the point, and finds the direction that aims straight for the optimum. */
  predict(): void {
    const { kernels, model, sides, point, residuals } = this.iterate;
    const { system, shifts, trial: affine } = this;
    this.setAllowance();
    kernels.weighSides(model, sides, point, system.matrix);
    kernels.completeMatrix(model, point, system.matrix);
    kernels.aimAtZero(sides, point, affine.direction.target);
    for (let attempt = 0; ; attempt++) {
      this.wrongPivots = system.factor(shifts.state.variables, shifts.state.rows);
      this.solve(affine, residuals);
      if (this.wrongPivots === 0 && this.state.error < P.care) break;
      const first = system.measure(affine.rightSide, affine.direction.solution, this.allowed);
      const rounding = Math.max(
        system.errors[SolveError.VariableRounding] / this.allowed.variables,
        system.errors[SolveError.RowRounding] / this.allowed.rows,
      );
      this.state.error = first;
      const left = first < Infinity ? system.refine(affine.direction.solution, this.allowed) : first;
      if (DEBUG)
        console.log(
          `      affine wrong ${this.wrongPivots} first ${first.toExponential(1)} rounding ${rounding.toExponential(1)} left ${left.toExponential(1)}`,
        );
      if (left < P.ruin || attempt >= 3) break;
      if (rounding > P.wreck) shifts.raise();
      else if (rounding < 0.3 * first || !shifts.adapt(system.errors, this.allowed, this.wrongPivots)) break;
      COUNT.refactors++;
    }
    this.recover(affine, residuals);
  }

  /** Follows `predict`. */
  correct(leastGap: number): Step {
    const { kernels, model, sides, point, residuals, mu } = this.iterate;
    const affine = this.trial;
    const reached = mu > 0 ? kernels.meanProduct(sides, point, affine.direction, affine.primal, affine.dual) / mu : 0;
    let goal = mu * Math.max(P.sigmaMin, Math.min(1, Math.max(0, reached) ** P.sigmaPow));
    // After a short affine step, the second-order terms of a whole one are no guide.
    const weight = Math.min(1, Math.min(affine.primal, affine.dual) / P.weightBelow) ** P.weightPow;
    const { measures } = this.iterate;
    if (Math.min(affine.primal, affine.dual) < P.jam && this.state.last < P.jamLast)
      goal = Math.max(goal, Math.min(P.liftCap * mu, (P.lift * measures[Measure.ResidualEffect]) / sides.count));
    goal = Math.max(
      goal,
      Math.min(mu, Math.max(leastGap, this.strategy.steady * measures[Measure.ResidualEffect]) / sides.count) || 0,
    );
    if (this.state.primalPerMu === 0) {
      this.state.primalPerMu = measures[Measure.Primal] / mu;
      this.state.dualPerMu = measures[Measure.Dual] / mu;
    }
    const share = (kept: number, now: number): number => (kept > 0 ? Math.max(0, 1 - kept / now) : 1);
    kernels.shareResiduals(
      model,
      sides,
      residuals,
      share(this.strategy.pacing * goal * this.state.primalPerMu, measures[Measure.Primal]),
      share((model.terms.count > 0 ? 0 : this.strategy.pacing) * goal * this.state.dualPerMu, measures[Measure.Dual]),
      this.anticipated,
    );
    if (model.terms.count > 0)
      kernels.addMultiple(model.variables, this.anticipated.entry, P.antic * weight, this.secondOrder);
    kernels.aimAtCentre(sides, point, affine.direction, goal, weight, this.step.direction.target);
    this.follow(this.step);
    for (let k = 0; k < this.correctors && this.recentre(goal); ) k++;
    if (this.state.error < P.care && this.refine(this.step)) this.recover(this.step, this.anticipated);
    this.state.error = this.lastError;
    if (DEBUG)
      console.log(
        `      shifts ${this.shifts.state.variables.toExponential(0)} ${this.shifts.state.rows.toExponential(0)} allowed ${this.allowed.variables.toExponential(0)} ${this.allowed.rows.toExponential(0)} errors ${Array.from(this.system.errors, (e) => e.toExponential(0)).join(" ")} left ${this.left.toExponential(0)} sigma ${(goal / mu).toExponential(0)} aff ${affine.primal.toFixed(3)} ${affine.dual.toFixed(3)} step ${this.step.primal.toFixed(3)} ${this.step.dual.toFixed(3)}`,
      );
    this.shifts.adapt(this.system.errors, this.allowed, this.wrongPivots);
    this.stopShort(this.step);
    if (P.smart > 0 && this.step.primal !== this.step.dual) {
      const { step } = this;
      const cost = kernels.costOfUnequalSteps(
        model,
        residuals,
        step.direction,
        step.primal,
        step.dual,
        this.trial.rightSide,
      );
      if (cost > P.smart) step.primal = step.dual = Math.min(step.primal, step.dual);
    }
    this.state.last = Math.min(this.step.primal, this.step.dual);
    return this.step;
  }

  private lastError = 0;
  private left = 0;

  /** Tries for longer steps. Returns whether that went well enough to try again. */
  private recentre(goal: number): boolean {
    const { kernels, sides, point } = this.iterate;
    const { step, trial } = this;
    if (Math.min(step.primal, step.dual) > P.skip) return false;
    const primal = Math.min(1, P.grow * step.primal + P.add);
    const dual = Math.min(1, P.grow * step.dual + P.add);
    kernels.aimAtOutliers(sides, point, step.direction, primal, dual, goal, trial.direction.target);
    this.follow(trial);
    const gain = (trial.primal * trial.dual) / (step.primal * step.dual);
    if (!(gain > 1)) return false;
    this.step = trial;
    this.trial = step;
    return gain > P.accept;
  }

  /** A solve may add a small share to the residuals, or to the gap through them. */
  private setAllowance(): void {
    const { measures } = this.iterate;
    const gap = P.etaGap * measures[Measure.Complementarity];
    this.allowed.variables = Math.max(
      P.eta * measures[Measure.Dual],
      gap / (1 + measures[Measure.SumOfValues]),
      P.floor * measures[Measure.DualSize],
      1e-30,
    );
    this.allowed.rows = Math.max(
      P.eta * measures[Measure.Primal],
      gap / (1 + measures[Measure.SumOfDuals]),
      P.floor * measures[Measure.PrimalSize],
      1e-30,
    );
  }

  private follow(step: Step): void {
    this.solve(step, this.anticipated);
    if (this.state.error >= P.care) this.refine(step);
    this.recover(step, this.anticipated);
  }

  private solve({ direction, rightSide }: Step, residuals: Residuals): void {
    const { kernels, model, sides, point } = this.iterate;
    kernels.buildRightSide(model, sides, point, residuals, this.system.matrix, direction.target, rightSide);
    this.system.solve(rightSide, direction.solution);
  }

  /** Returns whether the direction needed it. */
  private refine({ direction, rightSide }: Step): boolean {
    this.left = this.lastError = this.system.measure(rightSide, direction.solution, this.allowed);
    if (this.lastError > 1) this.left = this.system.refine(direction.solution, this.allowed);
    return this.lastError > 1;
  }

  /** Completes a direction from the system's solution, and sets the longest steps along it. */
  private recover(step: Step, residuals: Residuals): void {
    const { kernels, model, sides, point } = this.iterate;
    const { direction, reach } = step;
    kernels.recoverSides(model, sides, point, residuals, this.system.matrix, step.rightSide, direction, reach);
    if (model.terms.count > 0) {
      kernels.secondOrderTerms(model, direction, this.secondOrder);
      kernels.bendSlacks(
        model,
        sides,
        point,
        direction,
        this.secondOrder,
        this.state.last < P.thetaBelow ? P.theta : this.strategy.theta,
        reach,
      );
    }
    this.setLengths(step, reach[Reach.Primal], reach[Reach.Dual]);
  }

  private setLengths(step: Step, primal: number, dual: number): void {
    const apart = this.strategy.separateSteps && P.sep && (this.iterate.model.terms.count === 0 || P.sepQ);
    step.primal = Math.min(1, primal, apart ? 1 : dual);
    step.dual = Math.min(1, dual, apart ? 1 : primal);
  }

  /** Mehrotra (1992), section 6: stop where the product that blocks the step is still a fair share of the mean. */
  private stopShort(step: Step): void {
    const { kernels, model, sides, point } = this.iterate;
    const { direction, reach } = step;
    const share = P.gamma * kernels.meanProduct(sides, point, direction, step.primal, step.dual);
    const most = Math.min(this.strategy.boldest, model.terms.count > 0 ? P.qFrac : P.maxFrac);
    const p = reach[Reach.PrimalSide];
    const d = reach[Reach.DualSide];
    const primalProduct = p < 0 ? 0 : point.slack[p] * (point.multiplier[p] + step.dual * direction.multiplier[p]);
    const dualProduct = d < 0 ? 0 : point.multiplier[d] * (point.slack[d] + step.primal * direction.slack[d]);
    this.setLengths(
      step,
      reach[Reach.Primal] * fraction(share, primalProduct, most),
      reach[Reach.Dual] * fraction(share, dualProduct, most),
    );
  }
}

function fraction(share: number, product: number, most: number): number {
  return Math.min(most, product > 0 ? Math.max(P.minFrac, 1 - share / product) : P.minFrac);
}

function newStep(workspace: Workspace, { model, sides }: Iterate): Step {
  const bySide = (): Float64Array => workspace.floats(sides.count);
  const solution = workspace.floats(model.size);
  return {
    direction: placeDirection(workspace, {
      solution,
      slack: bySide(),
      multiplier: bySide(),
      target: bySide(),
      bend: bySide(),
    }),
    reach: workspace.floats(Reach.Count),
    rightSide: workspace.floats(model.size),
    primal: 0,
    dual: 0,
  };
}
