import type { Workspace } from "../linalg/workspace.js";
import type { Vectors } from "../model/vectors.js";
import { Measure } from "./kernels/slots.js";
import {
  type Kernels,
  kernelModule,
  type Model,
  type Point,
  placePoint,
  placeResiduals,
  placeSides,
  type Residuals,
  type Sides,
} from "./kernels.generated.js";
import type { Step } from "./step.js";

/** A step shorter than this may have been stopped by curvature that the Newton matrix did not show. */
const BOUNCING = 0.3;
/** Curved sides are then lifted to this share of the mean product, or of the residuals' effect if that is larger. */
const LIFT = 0.1;

/** The current point of the scaled problem, with its residuals. */
export class Iterate {
  readonly kernels: Kernels;
  /** Whether any row is quadratic. */
  readonly curved: boolean;
  readonly sides: Sides;
  readonly point: Point;
  readonly residuals: Residuals;
  /** Indexed by Measure. */
  readonly measures: Float64Array;
  /** By side, for any one call to use. */
  readonly scratch: Float64Array;

  constructor(
    workspace: Workspace,
    readonly model: Model,
    readonly objectiveScale: number,
  ) {
    this.kernels = workspace.kernels(kernelModule);
    this.curved = model.terms.count > 0;
    const count = this.kernels.countSides(model, model.size);
    const ofVariables = this.kernels.countSides(model, model.variables);
    const bySide = (): Float64Array => workspace.floats(count);
    const byEntry = (): Float64Array => workspace.floats(model.size);
    this.sides = placeSides(workspace, {
      count,
      ofVariables,
      owner: workspace.ints(count),
      sign: bySide(),
      bound: bySide(),
    });
    this.point = placePoint(workspace, { value: byEntry(), dual: byEntry(), slack: bySide(), multiplier: bySide() });
    this.residuals = placeResiduals(workspace, { entry: byEntry(), side: bySide(), quadratic: byEntry() });
    this.measures = workspace.floats(Measure.Count);
    this.scratch = bySide();
    this.kernels.listSides(model, this.sides);
  }

  /** The mean of slack × multiplier. */
  get mu(): number {
    return this.measures[Measure.Complementarity] / Math.max(1, this.sides.count);
  }

  measure(): void {
    const { kernels, model, sides, point, residuals, measures } = this;
    kernels.multiplyOut(model, point, residuals);
    kernels.measureVariables(model, point, residuals, measures);
    kernels.measureRows(model, point, residuals, measures);
    kernels.measureSides(model, sides, point, residuals, measures);
  }

  advance({ direction, primal, dual }: Step): void {
    const { kernels, model, sides, point } = this;
    kernels.advance(model, sides, point, direction, primal, dual);
    if (!this.curved || primal > BOUNCING) return;
    const level = Math.max(this.mu, this.measures[Measure.ResidualEffect] / sides.count);
    kernels.liftMultipliers(sides, point, direction, LIFT * level, dual);
  }

  /** Takes scaled values and duals, which it overwrites, to vectors in the problem's units. */
  unscale({ value, dual }: Pick<Point, "value" | "dual">): Vectors {
    const { variables } = this.model;
    this.kernels.unscale(this.model, value, dual, this.objectiveScale);
    const copy = (part: Float64Array): Float64Array => new Float64Array(part);
    return {
      x: copy(value.subarray(0, variables)),
      y: copy(dual.subarray(variables)),
      z: copy(dual.subarray(0, variables)),
    };
  }
}
