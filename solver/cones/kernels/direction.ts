import { Floats, List, newFloats } from "../../linalg/kernels/arrays";

/** One cone's part of a direction. */
export class Change {
  readonly slack: Floats = newFloats(this.count);
  readonly multiplier: Floats = newFloats(this.count);
  /** The change in the product of slack and multiplier that was asked for, in whatever form suits the cone. */
  readonly target: Floats = newFloats(this.count);
  /** A step of length α takes α² × curvature more from each slack than the linear model says. */
  readonly curvature: Floats = newFloats(this.count);
  /** The longest steps that the cone allows, and the side of a quadratic row that sets the first, or −1. */
  primal: f64 = 0;
  dual: f64 = 0;
  quadraticSide: i32 = -1;

  constructor(private readonly count: i32) {}
}

/** A Newton direction. `solution` is Δx and then −Δy. */
export class Direction {
  readonly rightSide: Floats = newFloats(this.order);
  readonly solution: Floats = newFloats(this.order);
  /** The share of the residuals that a whole step removes. */
  share: f64 = 1;
  /** The lengths of the steps to take along it. */
  primal: f64 = 0;
  dual: f64 = 0;
  /** In the homogeneous embedding: Δτ, and the change that is asked of τκ. */
  tau: f64 = 0;
  target: f64 = 0;

  constructor(
    private readonly order: i32,
    readonly changes: List<Change>,
  ) {}

  /** The shorter step, as it would be before the division by τ. */
  get length(): f64 {
    return min(this.primal, this.dual) / (1 - this.primal * this.tau);
  }
}
