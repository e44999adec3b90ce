import type { Ldl } from "../linalg/ldl.js";
import type { Workspace } from "../linalg/workspace.js";
import type { Clock } from "../model/clock.js";
import type { Iterate } from "./iterate.js";
import { SolveError } from "./kernels/slots.js";
import { type NewtonMatrix, placeNewtonMatrix } from "./kernels.generated.js";

/** A step that takes less than this share off the squared residual has met an error that no direction can remove. */
const LEAST_GAIN = 0.01;

/** The errors that a solve may leave in the equations of the variables and of the rows. */
export interface Allowance {
  variables: number;
  rows: number;
}

/** The Newton matrix, factored with shifts on its diagonal, and solves with the matrix itself. */
export class LinearSystem {
  readonly matrix: NewtonMatrix;
  /** Indexed by SolveError: what the last call of `measure` found. */
  readonly errors: Float64Array;
  private readonly residual: Float64Array;
  private readonly corrections: Float64Array[];
  private readonly images: Float64Array[];
  private readonly imageNorms: Float64Array;

  constructor(
    workspace: Workspace,
    private readonly iterate: Iterate,
    private readonly ldl: Ldl,
    private readonly clock: Clock,
    private readonly refinements: number,
  ) {
    const { model, sides } = iterate;
    const byEntry = (): Float64Array => workspace.floats(model.size);
    this.matrix = placeNewtonMatrix(workspace, {
      offDiagonal: model.terms.count > 0 ? workspace.floats(model.coefficient.length) : model.coefficient,
      diagonal: byEntry(),
      shifted: byEntry(),
      inverseSlack: workspace.floats(sides.count),
      inverseMultiplier: workspace.floats(sides.count),
    });
    this.errors = workspace.floats(SolveError.Count);
    this.residual = byEntry();
    this.imageNorms = new Float64Array(refinements);
    this.corrections = Array.from(this.imageNorms, byEntry);
    this.images = Array.from(this.imageNorms, byEntry);
  }

  /** Returns how many pivots had the wrong sign. */
  factor(variableShift: number, rowShift: number): number {
    const { kernels, model } = this.iterate;
    kernels.shiftDiagonal(model, this.matrix, variableShift, rowShift);
    const phase = this.clock.enter("factorisation");
    const wrongPivots = this.ldl.factor(this.matrix.offDiagonal, this.matrix.shifted);
    this.clock.enter(phase);
    return wrongPivots;
  }

  /** Solves with the shifted matrix. */
  solve(rightSide: Float64Array, solution: Float64Array): void {
    this.iterate.kernels.setMultiple(solution.length, solution, 1, rightSide);
    const phase = this.clock.enter("solves");
    this.ldl.solve(solution);
    this.clock.enter(phase);
  }

  /** The solution's error, as a multiple of what is allowed. */
  measure(rightSide: Float64Array, solution: Float64Array, allowed: Allowance): number {
    const { errors } = this;
    this.iterate.kernels.solveResidual(this.iterate.model, this.matrix, rightSide, solution, this.residual, errors);
    return Math.max(errors[SolveError.Variables] / allowed.variables, errors[SolveError.Rows] / allowed.rows);
  }

  /**
   * Follows `measure`, and returns the error that is left. It takes generalised conjugate residual steps (Eisenstat,
   * Elman and Schultz, 1983) with the factor as preconditioner: unlike plain refinement they cannot diverge, and they
   * remove a few slow components, such as a replaced pivot leaves, in as many steps.
   */
  refine(solution: Float64Array, allowed: Allowance): number {
    const { kernels, model } = this.iterate;
    const { residual, corrections, images, imageNorms, refinements } = this;
    const rowWeight = (allowed.variables / allowed.rows) ** 2;
    let error = this.errorLeft(allowed);
    for (let k = 0, slow = 0; k < refinements && error > 1 && slow < refinements / 3; k++) {
      this.solve(residual, corrections[k]);
      kernels.multiply(model, this.matrix, corrections[k], images[k]);
      for (let earlier = 0; earlier < k; earlier++) {
        const overlap = kernels.weightedDot(model, images[k], images[earlier], rowWeight) / imageNorms[earlier];
        kernels.addMultiple(model.size, images[k], -overlap, images[earlier]);
        kernels.addMultiple(model.size, corrections[k], -overlap, corrections[earlier]);
      }
      imageNorms[k] = kernels.weightedDot(model, images[k], images[k], rowWeight);
      const length = kernels.weightedDot(model, residual, images[k], rowWeight) / imageNorms[k];
      if (!Number.isFinite(length)) break;
      const gain = (length * length * imageNorms[k]) / kernels.weightedDot(model, residual, residual, rowWeight);
      if (gain < LEAST_GAIN) break;
      kernels.addMultiple(model.size, solution, length, corrections[k]);
      kernels.addMultiple(model.size, residual, -length, images[k]);
      const before = error;
      error = this.errorLeft(allowed);
      slow = error > 0.5 * before ? slow + 1 : 0;
    }
    return error;
  }

  private errorLeft(allowed: Allowance): number {
    const { kernels, model } = this.iterate;
    return Math.max(
      kernels.largestMagnitude(this.residual, 0, model.variables) / allowed.variables,
      kernels.largestMagnitude(this.residual, model.variables, model.size) / allowed.rows,
    );
  }
}
