import { Floats } from "../../linalg/kernels/arrays";
import { Refinement } from "./refinement";
import { Regularisation } from "./regularisation";
import { KktSystem } from "./system";

// These are multiples of the error that is allowed.
/** Above this, every solve of the iteration is refined; below it, only the one that is followed. */
const ROUGH: f64 = 10;
/** Above this after refinement, the matrix is factored again if more regularisation promises better. */
const UNUSABLE: f64 = 30;
const REFACTORISATIONS = 3;

/** The solves of one iteration, each only as accurate as the refinement's allowance asks. It chooses the regularisation. */
export class NewtonSolver {
  readonly refinement: Refinement = new Refinement(this.system);
  regularisation: Regularisation = new Regularisation();
  /** The last measured error before refinement. */
  error: f64 = 0;
  /** Whether `confirm` changed the solution. */
  hasRefined: bool = false;
  private wrongPivots: i32 = 0;
  private refinesAll: bool = false;

  constructor(private readonly system: KktSystem) {}

  factorAndSolve(rightSide: Floats, solution: Floats): void {
    for (let tries = 0; ; tries++) {
      this.wrongPivots = this.system.factor(this.regularisation.primal, this.regularisation.dual);
      this.system.solve(rightSide, solution);
      if (this.wrongPivots === 0 && this.error < ROUGH) break;
      if (this.refine(rightSide, solution) < UNUSABLE || tries === REFACTORISATIONS || !this.raise()) break;
    }
    this.refinesAll = this.error >= ROUGH;
  }

  solve(rightSide: Floats, solution: Floats): void {
    this.system.solve(rightSide, solution);
    if (this.refinesAll) this.refine(rightSide, solution);
  }

  /** Makes sure of the solution that will be followed, adapts the regularisation, and returns whether it is usable. */
  confirm(rightSide: Floats, solution: Floats): bool {
    const left = this.refinesAll ? 0 : this.refine(rightSide, solution);
    this.hasRefined = !this.refinesAll && this.error > 1;
    if (!(left < UNUSABLE * UNUSABLE)) return !this.raise();
    this.regularisation.adapt(this.refinement.inVariables, this.refinement.inRows, this.wrongPivots);
    return true;
  }

  private raise(): bool {
    return this.regularisation.raise(this.refinement.inVariables, this.refinement.inRows, this.wrongPivots);
  }

  /** Returns the error that is left. */
  private refine(rightSide: Floats, solution: Floats): f64 {
    this.error = this.refinement.measure(rightSide, solution);
    return this.error < Infinity ? this.refinement.refine(solution, this.error) : this.error;
  }
}
