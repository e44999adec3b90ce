import type { Workspace } from "../linalg/workspace.js";
import type { Vectors } from "../model/vectors.js";
import { DEBUG, T } from "../tune.js";
import type { Iterate } from "./iterate.js";
import { Measure } from "./kernels/slots.js";
import { type Point, placePoint, placeResiduals, type Residuals } from "./kernels.generated.js";
import type { LinearSystem } from "./linear-system.js";

const SHIFT = T("polishShift", 1e-9);
const NEWTON_STEPS = T("polishSteps", 8);
/** Relative to the size of the point: an error this small is rounding. */
const NOISE = T("noise", 1e-13);

/**
 * Finishes on the active set: holds the bounds that look active, and solves the equations that are left by proximal
 * Newton steps. Those stay near the interior point, so a degenerate problem keeps the signs that it had there.
 */
export class Polish {
  private readonly held: Float64Array;
  private readonly point: Point;
  private readonly residuals: Residuals;
  private readonly rightSide: Float64Array;
  private readonly solution: Float64Array;

  constructor(
    workspace: Workspace,
    private readonly iterate: Iterate,
    private readonly system: LinearSystem,
  ) {
    const byEntry = (): Float64Array => workspace.floats(iterate.model.size);
    this.held = byEntry();
    this.point = placePoint(workspace, { ...iterate.point, value: byEntry(), dual: byEntry() });
    this.residuals = placeResiduals(workspace, { ...iterate.residuals, entry: byEntry(), quadratic: byEntry() });
    this.rightSide = byEntry();
    this.solution = byEntry();
  }

  /** Revises its guess up to `guesses` times. Gives nothing if none leads to a point within the bounds. */
  run(guesses: number): Vectors | undefined {
    const { kernels, model, sides, measures } = this.iterate;
    const { held, point } = this;
    const primalNoise = NOISE * measures[Measure.PrimalSize];
    const dualNoise = NOISE * measures[Measure.DualSize];
    kernels.guessActive(model, sides, this.iterate.point, this.system.matrix, held);
    for (let guess = 0, before = Infinity; guess < guesses; guess++) {
      point.value.set(this.iterate.point.value);
      point.dual.set(this.iterate.point.dual);
      const error = this.solveActive(primalNoise, dualNoise);
      const changes = kernels.reviseActive(model, held, point, primalNoise, dualNoise);
      if (DEBUG) console.log(`      polish error ${error.toExponential(1)} changes ${changes}`);
      if (changes === 0 && error < T("polishOk", 1e3)) {
        kernels.snapToBounds(model, held, point, 1e-2 * primalNoise);
        return this.iterate.unscale(point);
      }
      if (changes === 0 || changes > before) break;
      before = changes;
    }
    return undefined;
  }

  /** Returns the error that is left, as a multiple of the noise. */
  private solveActive(primalNoise: number, dualNoise: number): number {
    const { kernels, model } = this.iterate;
    const { held, point, residuals, rightSide, solution, system } = this;
    kernels.holdActive(model, held, point, system.matrix);
    kernels.completeMatrix(model, point, system.matrix);
    system.factor(SHIFT, SHIFT);
    for (let step = 0, before = Infinity; ; step++) {
      kernels.multiplyOut(model, point, residuals);
      kernels.activeRightSide(model, held, point, residuals, rightSide);
      const error = Math.max(
        kernels.largestMagnitude(rightSide, 0, model.variables) / (dualNoise + Number.MIN_VALUE),
        kernels.largestMagnitude(rightSide, model.variables, model.size) / (primalNoise + Number.MIN_VALUE),
      );
      if (DEBUG) console.log(`        step ${step} error ${error.toExponential(1)}`);
      if (error < T("polishDone", 3e-3) || (step > 1 && !(error < 0.3 * before)) || step === NEWTON_STEPS) return error;
      before = error;
      system.solve(rightSide, solution);
      kernels.takeActiveStep(model, held, point, solution);
    }
  }
}
