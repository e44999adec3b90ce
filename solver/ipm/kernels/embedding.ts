import { Direction } from "../../cones/kernels/direction";
import { addMultiple, dot } from "../../kkt/kernels/pairs";
import { pow } from "../../linalg/kernels/host";
import { LEAST_CENTRING, PredictorCorrector } from "./predictor-corrector";

const FRACTION_TO_BOUNDARY = 0.99;

/**
 * The homogeneous embedding of Andersen and Ye (1999), with the point divided by τ after each step, so that τ = 1.
 * A direction then differs from the plain one by Δτ times one more Newton direction, and a step α becomes
 * α / (1 + αΔτ). Δτ follows from the equation κ + gap = 0, whose residual falls with all the others.
 */
export class Embedding extends PredictorCorrector {
  /** The direction for Δτ = 1, and its effect on the gap's equation. */
  private readonly unit: Direction = this.iterate.newDirection();
  private pivot: f64 = 0;

  protected factorAndSolve(affine: Direction): void {
    super.factorAndSolve(affine);
    if (this.kappa === 0) this.kappa = this.iterate.mu > 0 ? this.iterate.mu : 1;
    affine.tau = 0;
    affine.target = -this.kappa;
    this.iterate.aim(this.unit, 0, 2, 0, affine);
    super.solve(this.unit);
    this.pivot = this.gap - this.kappa + this.gapSlope(this.unit);
    this.complete(affine);
  }

  protected solve(direction: Direction): void {
    super.solve(direction);
    this.complete(direction);
  }

  /** It also leaves in place the share of the residuals that keeps pace with mu. */
  protected aimCorrector(affine: Direction, weight: f64, _leastGap: f64): f64 {
    const current = (this.iterate.measures.complementarity + this.kappa) / (this.iterate.degree + 1);
    const mu = max(LEAST_CENTRING, pow(1 - affine.length, 3)) * current;
    this.direction.share = 1 - mu / current;
    this.direction.tau = 0;
    this.direction.target = mu - this.kappa - weight * affine.tau * this.kappaChange(affine);
    this.iterate.aim(this.direction, mu, 1 - weight * affine.tau * (1 + affine.tau), weight, affine);
    return mu;
  }

  /** Less, if τ or κ would not stay positive. */
  protected wholeStep(direction: Direction): f64 {
    const fall = max(-direction.tau, -this.kappaChange(direction) / this.kappa);
    const length = FRACTION_TO_BOUNDARY / max(FRACTION_TO_BOUNDARY, fall);
    return length / (1 + length * direction.tau);
  }

  protected gain(trial: Direction): f64 {
    return pow(trial.length / this.direction.length, 2);
  }

  protected advance(direction: Direction): void {
    this.kappa += direction.primal * (this.kappaChange(direction) - this.kappa * direction.tau);
    super.advance(direction);
  }

  private get gap(): f64 {
    return this.iterate.measures.complementarity + this.iterate.measures.residualGap;
  }

  private kappaChange(direction: Direction): f64 {
    return direction.target - this.kappa * direction.tau;
  }

  /** Adds to a solved direction the multiple of `unit` that meets the gap's equation. */
  private complete(direction: Direction): void {
    const wanted = (direction.share - direction.tau) * (this.kappa + this.gap);
    const tau =
      -(this.kappaChange(direction) + this.gap * direction.tau + this.gapSlope(direction) + wanted) / this.pivot;
    direction.tau += tau;
    direction.share += tau;
    addMultiple(this.iterate.model.order, direction.rightSide, tau, this.unit.rightSide);
    addMultiple(this.iterate.model.order, direction.solution, tau, this.unit.solution);
    for (let k = 0; k < this.iterate.cones.length; k++) {
      const cone = this.iterate.cones[k];
      addMultiple(cone.count, cone.changeOf(direction).target, tau, cone.changeOf(this.unit).target);
    }
  }

  private gapSlope(direction: Direction): f64 {
    const model = this.iterate.model;
    const residual = this.iterate.point.residual;
    // The solution holds −Δy, so the rows' part of the whole product is taken away twice.
    let slope = 2 * dot(model.variables, direction.solution, residual) - dot(model.size, direction.solution, residual);
    for (let k = 0; k < this.iterate.cones.length; k++) {
      const cone = this.iterate.cones[k];
      cone.recover(direction);
      slope += cone.gapSlope(cone.changeOf(direction));
    }
    return slope - direction.share * this.iterate.measures.residualGap;
  }
}
