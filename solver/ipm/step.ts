import type { Workspace } from "../linalg/workspace.js";
import type { Iterate } from "./iterate.js";
import { Measure, Reach } from "./kernels/slots.js";
import { type Direction, placeDirection } from "./kernels.generated.js";
import type { Strategy } from "./strategy.js";

/** The product that blocks a step is left at this share of the mean product. */
const BLOCKING_SHARE = 0.02;
// Shares of the way to the nearest bound.
const SHYEST = 0.9;
/** With quadratic rows, until the steps are nearly whole. */
const BOLDEST_WHEN_CURVED = 0.99;

/** A direction, and how far its primal and dual parts are to be followed. */
export class Step {
  readonly direction: Direction;
  readonly rightSide: Float64Array;
  /** Indexed by Reach. */
  readonly reach: Float64Array;
  primal = 0;
  dual = 0;
  private readonly separate: boolean;
  private readonly boldest: number;

  constructor(
    workspace: Workspace,
    private readonly iterate: Iterate,
    { separateSteps, boldest }: Strategy,
  ) {
    const { model, sides, curved } = iterate;
    const bySide = (): Float64Array => workspace.floats(sides.count);
    this.direction = placeDirection(workspace, {
      solution: workspace.floats(model.size),
      slack: bySide(),
      multiplier: bySide(),
      target: bySide(),
      bend: bySide(),
    });
    this.rightSide = workspace.floats(model.size);
    this.reach = workspace.floats(Reach.Count);
    this.separate = separateSteps && !curved;
    this.boldest = boldest;
  }

  get length(): number {
    return Math.min(this.primal, this.dual);
  }

  /** The mean of slack × multiplier at the step's end. */
  meanProduct(): number {
    const { kernels, sides, point, scratch } = this.iterate;
    return kernels.meanProduct(sides, point, this.direction, this.primal, this.dual, scratch);
  }

  /** To the nearest bound, or the whole way. */
  goFully(): void {
    this.go(this.reach[Reach.Primal], this.reach[Reach.Dual]);
  }

  /** Follows `goFully`, and stops short of the bound by the rule of Mehrotra (1992), section 6. */
  stopShort(): void {
    const { kernels, sides, point, measures, curved } = this.iterate;
    const { slack, multiplier } = point;
    const { direction, reach } = this;
    const kept = BLOCKING_SHARE * this.meanProduct();
    const boldest = Math.min(this.boldest, curved && this.length < SHYEST ? BOLDEST_WHEN_CURVED : 1);
    const share = (product: number): number =>
      Math.min(boldest, product > 0 ? Math.max(SHYEST, 1 - kept / product) : SHYEST);
    const bent = curved ? reach[Reach.CurvedSide] : -1;
    const p = bent >= 0 ? bent : kernels.blockingSide(sides.count, slack, direction.slack, reach[Reach.Primal]);
    const d = kernels.blockingSide(sides.count, multiplier, direction.multiplier, reach[Reach.Dual]);
    this.go(
      reach[Reach.Primal] * share(p < 0 ? 0 : slack[p] * (multiplier[p] + this.dual * direction.multiplier[p])),
      reach[Reach.Dual] * share(d < 0 ? 0 : multiplier[d] * (slack[d] + this.primal * direction.slack[d])),
    );
    // Through Q, unequal steps add to the dual residual. Once both are nearly whole, that costs more than it gains.
    const quadratic = measures[Measure.Objective] !== measures[Measure.LinearCost];
    if (quadratic && this.length > SHYEST) this.primal = this.dual = this.length;
  }

  private go(primal: number, dual: number): void {
    this.primal = Math.min(1, primal, this.separate ? 1 : dual);
    this.dual = Math.min(1, dual, this.separate ? 1 : primal);
  }
}
