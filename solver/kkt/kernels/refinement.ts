import { Floats, newFloats } from "../../linalg/kernels/arrays";
import { addMultiple, dot, finite, largerOf, largestMagnitude, maskFor, sumOf } from "./pairs";
import { SolveError } from "./regularisation";
import { KktSystem } from "./system";

const MOST_STEPS = 6;
/** A step that takes less than this share off the squared residual has met an error that no direction can remove. */
const LEAST_GAIN = 0.01;

/** Iterative refinement against the KKT matrix without its regularisation. Errors are multiples of what is allowed. */
export class Refinement {
  /** The errors that a solve may leave in the equations of the variables and of the rows. */
  allowedInVariables: f64 = 0;
  allowedInRows: f64 = 0;
  /** What `measure` last found. */
  readonly inVariables: SolveError = new SolveError();
  readonly inRows: SolveError = new SolveError();
  private readonly n: i32 = this.system.model.variables;
  private readonly order: i32 = this.system.model.order;
  private readonly residual: Floats = newFloats(this.order);
  /** A vector for each step, one after another, in whole pairs. */
  private readonly stride: i32 = (this.order + 1) & ~1;
  private readonly corrections: Floats = newFloats(MOST_STEPS * this.stride);
  private readonly images: Floats = newFloats(MOST_STEPS * this.stride);
  private readonly imageNorms: Floats = newFloats(MOST_STEPS);

  constructor(private readonly system: KktSystem) {}

  measure(rightSide: Floats, solution: Floats): f64 {
    const residual = this.residual;
    this.system.multiply(solution, residual);
    for (let e = 0; e < this.order; e += 2) residual.setPair(e, f64x2.sub(rightSide.pair(e), residual.pair(e)));
    this.split(solution, 0, this.n, this.allowedInVariables, this.inVariables);
    this.split(solution, this.n, this.order, this.allowedInRows, this.inRows);
    return max(this.inVariables.total, this.inRows.total);
  }

  /**
   * Follows `measure`, and returns the error that is left. It takes generalised conjugate residual steps (Eisenstat,
   * Elman and Schultz, 1983) with the factor as preconditioner: unlike plain refinement they cannot diverge, and they
   * remove a few slow components, such as a replaced pivot leaves, in as many steps.
   */
  refine(solution: Floats, error: f64): f64 {
    const residual = this.residual;
    const order = this.order;
    for (let k = 0, slow = 0; k < MOST_STEPS && error > 1 && slow < 2; k++) {
      const correction = this.corrections.from(k * this.stride);
      const image = this.images.from(k * this.stride);
      this.system.solve(residual, correction);
      this.system.multiply(correction, image);
      for (let earlier = 0; earlier < k; earlier++) {
        const overlap = this.product(image, this.images.from(earlier * this.stride)) / this.imageNorms[earlier];
        addMultiple(order, image, -overlap, this.images.from(earlier * this.stride));
        addMultiple(order, correction, -overlap, this.corrections.from(earlier * this.stride));
      }
      this.imageNorms[k] = this.product(image, image);
      const length = this.product(residual, image) / this.imageNorms[k];
      if (!finite(length) || (length * length * this.imageNorms[k]) / this.product(residual, residual) < LEAST_GAIN)
        break;
      addMultiple(order, solution, length, correction);
      addMultiple(order, residual, -length, image);
      const before = error;
      const inVariables = largestMagnitude(residual, 0, this.n) / this.allowedInVariables;
      error = max(inVariables, largestMagnitude(residual, this.n, order) / this.allowedInRows);
      slow = error > 0.5 * before ? slow + 1 : 0;
    }
    return error;
  }

  /** The inner product in which each block counts against what is allowed in it. */
  private product(a: Floats, b: Floats): f64 {
    const ratio = this.allowedInVariables / this.allowedInRows;
    return dot(this.n, a, b) + ratio * ratio * dot(this.order - this.n, a.from(this.n), b.from(this.n));
  }

  private split(x: Floats, from: i32, to: i32, allowed: f64, error: SolveError): void {
    let sum = f64x2.splat(0);
    let total = sum;
    let ofRegularisation = sum;
    let ofRounding = sum;
    for (let e = from, system = this.system; e < to; e += 2) {
      const mask = maskFor(to - e);
      const own = v128.and(mask, this.residual.pair(e));
      const added = v128.and(
        mask,
        f64x2.mul(f64x2.sub(system.regularised.pair(e), system.diagonal.pair(e)), x.pair(e)),
      );
      sum = f64x2.add(sum, f64x2.abs(own));
      total = f64x2.pmax(total, f64x2.abs(own));
      ofRegularisation = f64x2.pmax(ofRegularisation, f64x2.abs(added));
      ofRounding = f64x2.pmax(ofRounding, f64x2.abs(f64x2.sub(own, added)));
    }
    // Only the sum notices a NaN.
    error.total = finite(sumOf(sum)) ? largerOf(total) / allowed : Infinity;
    error.ofRegularisation = largerOf(ofRegularisation) / allowed;
    error.ofRounding = finite(sumOf(sum)) ? largerOf(ofRounding) / allowed : Infinity;
  }
}
