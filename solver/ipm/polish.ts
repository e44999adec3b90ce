import type { Workspace } from "../linalg/workspace.js";
import type { Vectors } from "../model/vectors.js";
import type { Iterate } from "./iterate.js";
import { Measure } from "./kernels/slots.js";
import { type Point, placePoint, placeResiduals, type Residuals } from "./kernels.generated.js";
import type { LinearSystem } from "./linear-system.js";

const SHIFT = 1e-9;
const NEWTON_STEPS = 8;
/** Relative to the size of the point: an error this small is rounding. */
const NOISE = 1e-13;

// Errors of the active set's equations, as multiples of the noise.
const EXACT = 3e-3;
const SOLVED = 1e3;

const RUNAWAY = 1e3;

/**
 * A quadratic row with no interior has no dual: the method's runs away. Given a fixed one instead, the row is a penalty,
 * and both its violation and the gap shrink as the weight grows, until rounding takes over.
 */
export interface Penalty {
  readonly row: number;
  readonly weight: number;
}

export interface Effort {
  readonly guesses: number;
  /** The most entries that the first guess may have wrong. Later guesses must each have fewer. */
  readonly revisable: number;
}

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

  /** The quadratic row with the largest dual, if that has grown far beyond the scaled data. */
  runawayRow(): number | undefined {
    const { dual } = this.iterate.point;
    const { row } = this.iterate.model.terms;
    const heaviest = row.reduce((best, e) => (Math.abs(dual[e]) > Math.abs(dual[best]) ? e : best), row[0]);
    return Math.abs(dual[heaviest]) > RUNAWAY ? heaviest : undefined;
  }

  /** Gives nothing if no guess leads to a point within the bounds. */
  run({ guesses, revisable }: Effort, penalty?: Penalty): Vectors | undefined {
    const { kernels, model, sides, measures } = this.iterate;
    const { held, point } = this;
    const primalNoise = NOISE * measures[Measure.PrimalSize];
    const dualNoise = NOISE * (penalty ? penalty.weight : measures[Measure.DualSize]);
    kernels.guessActive(model, sides, this.iterate.point, this.system.matrix, held);
    for (let guess = 0, before = revisable; guess < guesses; guess++) {
      point.value.set(this.iterate.point.value);
      point.dual.set(this.iterate.point.dual);
      const error = this.solveActive(primalNoise, dualNoise, penalty);
      const changes = kernels.reviseActive(model, held, point, primalNoise, dualNoise);
      if (changes === 0 && error < SOLVED) {
        kernels.snapToBounds(model, held, point, 1e-2 * primalNoise);
        return this.iterate.unscale(point);
      }
      if (changes === 0 || changes > before) break;
      before = changes;
    }
    return undefined;
  }

  /** Returns the error that is left, as a multiple of the noise. */
  private solveActive(primalNoise: number, dualNoise: number, penalty?: Penalty): number {
    const { kernels, model } = this.iterate;
    const { held, point, residuals, rightSide, solution, system } = this;
    if (penalty) held[penalty.row] = 0;
    kernels.holdActive(model, held, point, system.matrix);
    if (penalty) point.dual[penalty.row] = Math.sign(this.iterate.point.dual[penalty.row]) * penalty.weight;
    kernels.completeMatrix(model, point, system.matrix);
    system.factor(SHIFT, SHIFT);
    for (let step = 0, before = Infinity; ; step++) {
      kernels.multiplyOut(model, point, residuals);
      kernels.activeRightSide(model, held, point, residuals, rightSide);
      const error = Math.max(
        kernels.largestMagnitude(rightSide, 0, model.variables) / (dualNoise + Number.MIN_VALUE),
        kernels.largestMagnitude(rightSide, model.variables, model.size) / (primalNoise + Number.MIN_VALUE),
      );
      if (error < EXACT || (step > 1 && !(error < 0.3 * before)) || step === NEWTON_STEPS) return error;
      before = error;
      system.solve(rightSide, solution);
      kernels.takeActiveStep(model, held, point, solution);
    }
  }
}
