import type { Workspace } from "../linalg/workspace.js";
import type { Iterate } from "./iterate.js";
import { Measure } from "./kernels/slots.js";
import type { Residuals } from "./kernels.generated.js";
import type { Allowance, LinearSystem } from "./linear-system.js";
import { Shifts } from "./shifts.js";
import type { Step } from "./step.js";

/** The share of a residual, or of the gap, that a solve's error may add. */
const SHARE = 0.03;
const ROUNDING = 1e-15;
// These are multiples of the error that is allowed.
/** Above this, every solve is refined; below it, only the one that is followed. */
const ROUGH = 10;
/** Above this after refinement, the matrix is factored again if other shifts promise better. */
const UNUSABLE = 30;
const REFACTORINGS = 3;

/** Solves the Newton system for the targets that a step holds, only as accurately as the iterate needs. */
export class Directions {
  readonly shifts = new Shifts();
  /** The last solve's error before refinement, as a multiple of what was allowed. */
  readonly state = { error: 0 };
  /** Of the last direction, where there are quadratic rows: see `secondOrderTerms`. */
  readonly secondOrder: Float64Array;
  private readonly allowed: Allowance = { variables: 0, rows: 0 };
  private wrongPivots = 0;
  private refineAll = false;

  constructor(
    workspace: Workspace,
    private readonly iterate: Iterate,
    private readonly system: LinearSystem,
    private readonly bendLimit: number,
  ) {
    this.secondOrder = workspace.floats(iterate.curved ? iterate.model.size : 0);
  }

  /** Factors at the point, and finds its first direction. */
  first(step: Step, residuals: Residuals): void {
    const { kernels, model, sides, point } = this.iterate;
    const { system, shifts, state } = this;
    this.setAllowance();
    kernels.weighSides(model, sides, point, system.matrix);
    kernels.completeMatrix(model, point, system.matrix);
    for (let attempt = 0; ; attempt++) {
      this.wrongPivots = system.factor(shifts.state.variables, shifts.state.rows);
      this.solve(step, residuals);
      if (this.wrongPivots === 0 && state.error < ROUGH) break;
      if (this.refine(step) < UNUSABLE || attempt === REFACTORINGS) break;
      if (!shifts.mend(system.errors, this.allowed, this.wrongPivots)) break;
    }
    this.refineAll = state.error >= ROUGH;
    this.recover(step, residuals);
  }

  next(step: Step, residuals: Residuals): void {
    this.solve(step, residuals);
    if (this.refineAll) this.refine(step);
    this.recover(step, residuals);
  }

  /** Makes sure of the direction that will be followed, and learns from it. Returns whether it can be followed. */
  finish(step: Step, residuals: Residuals): boolean {
    const { system, shifts, state } = this;
    let left = 0;
    if (!this.refineAll) {
      left = this.refine(step);
      if (state.error > 1) this.recover(step, residuals);
    }
    if (!(left < UNUSABLE ** 2)) return !shifts.mend(system.errors, this.allowed, this.wrongPivots);
    shifts.adapt(system.errors, this.allowed, this.wrongPivots);
    return true;
  }

  private setAllowance(): void {
    const { measures } = this.iterate;
    const gap = measures[Measure.Complementarity] + measures[Measure.ResidualEffect];
    const allowance = (residual: number, weights: number, size: number): number =>
      Math.max(SHARE * residual, (SHARE * gap) / (1 + weights), ROUNDING * size, ROUNDING ** 2);
    this.allowed.variables = allowance(
      measures[Measure.Dual],
      measures[Measure.SumOfValues],
      measures[Measure.DualSize],
    );
    this.allowed.rows = allowance(measures[Measure.Primal], measures[Measure.SumOfDuals], measures[Measure.PrimalSize]);
  }

  private solve({ direction, rightSide }: Step, residuals: Residuals): void {
    const { kernels, model, sides, point } = this.iterate;
    kernels.buildRightSide(model, sides, point, residuals, this.system.matrix, direction.target, rightSide);
    this.system.solve(rightSide, direction.solution);
  }

  /** Returns the error that is left. */
  private refine({ direction, rightSide }: Step): number {
    const error = this.system.measure(rightSide, direction.solution, this.allowed);
    this.state.error = error;
    return error > 1 && error < Infinity ? this.system.refine(direction.solution, this.allowed) : error;
  }

  /** Completes a direction from the system's solution, and sets the longest steps along it. */
  private recover(step: Step, residuals: Residuals): void {
    const { kernels, model, sides, point, curved } = this.iterate;
    const { direction, rightSide, reach } = step;
    const { matrix } = this.system;
    kernels.recoverVariableSides(sides, point, residuals, matrix, direction);
    kernels.recoverRowSides(sides, point, residuals, matrix, rightSide, direction);
    kernels.findReach(sides, matrix, direction, reach);
    if (curved) {
      kernels.secondOrderTerms(model, direction, this.secondOrder);
      kernels.bendSlacks(sides, point, direction, this.secondOrder, this.bendLimit, reach);
    }
    step.goFully();
  }
}
