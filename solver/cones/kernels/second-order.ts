import { LARGEST_DENSE_CONE } from "../../kkt/kernels/model";
import { addMultiple, dot, larger, setMultiple, smaller } from "../../kkt/kernels/pairs";
import { Floats, newFloats } from "../../linalg/kernels/arrays";
import { writeDense, writeSparse } from "./blocks";
import { Cone } from "./cone";
import { Change, Direction } from "./direction";
import { addIdentity, divide, head, inverseStep, lorentz, product, radius, rotate, setEigenvalues } from "./jordan";

const FRACTION_TO_BOUNDARY = 0.99;

/**
 * The second-order cones, in rotated form, with the scaling of Nesterov and Todd (1997): W = η (2vvᵀ − J), for which
 * Wz = W⁻¹s = λ. The linearised complementarity is λ ∘ (W⁻¹Δs + WΔz) = target. A Change holds λ \ target, so
 * Δs = W (λ \ target) − W²Δz.
 */
export class SecondOrderCones extends Cone {
  readonly eta: Floats = newFloats(this.model.cones);
  readonly v: Floats = newFloats(this.count);
  private readonly lambda: Floats = newFloats(this.count);
  /** Of each λ. */
  private readonly determinant: Floats = newFloats(this.model.cones);
  /** Two vectors for any one cone to use. */
  readonly first: Floats = newFloats(this.count);
  readonly second: Floats = newFloats(this.count);

  get degree(): i32 {
    return this.model.cones;
  }

  sizeOf(k: i32): i32 {
    return this.model.coneStart[k + 1] - this.model.coneStart[k];
  }

  /** Cone k's part of a vector with an entry for each side. */
  partOf(values: Floats, k: i32): Floats {
    return values.from(this.model.coneStart[k] - this.model.firstCone);
  }

  /** out = Wx for cone k. */
  applyScaling(k: i32, x: Floats, out: Floats): void {
    rotate(this.sizeOf(k), this.eta[k], this.partOf(this.v, k), x, out);
  }

  estimate(slack: Floats, multiplier: Floats): void {
    addMultiple(this.count, this.slack.assign(this.point.value.from(this.model.firstCone), this.count), -1, this.bound);
    this.multiplier.assign(this.point.dual.from(this.model.firstCone), this.count);
    for (let k = 0; k < this.model.cones; k++) {
      slack[k] = this.leastEigenvalue(this.slack, k);
      multiplier[k] = this.leastEigenvalue(this.multiplier, k);
    }
  }

  shiftTo(slack: Floats, multiplier: Floats): void {
    for (let k = 0; k < this.model.cones; k++) {
      addIdentity(this.partOf(this.slack, k), slack[k] - this.leastEigenvalue(this.slack, k));
      addIdentity(this.partOf(this.multiplier, k), multiplier[k] - this.leastEigenvalue(this.multiplier, k));
    }
  }

  /** Vandenberghe (2010), section 4.2, with w = v ∘ v. */
  scale(): void {
    for (let k = 0, extra = this.model.size; k < this.model.cones; k++) {
      const n = this.sizeOf(k);
      const s = this.partOf(this.slack, k);
      const z = this.partOf(this.multiplier, k);
      const w = this.partOf(this.v, k);
      const normOfS = sqrt(lorentz(n, s, s));
      const normOfZ = sqrt(lorentz(n, z, z));
      const factor = 1 / sqrt(2 + (2 * dot(n, s, z)) / (normOfS * normOfZ));
      setMultiple(n, w, factor / normOfS, s);
      addMultiple(n - 2, w.from(2), -factor / normOfZ, z.from(2));
      w[0] += (factor / normOfZ) * z[1];
      w[1] += (factor / normOfZ) * z[0];
      const diagonal = this.system.diagonal.from(this.model.coneStart[k]);
      const block = this.system.offDiagonal.from(this.model.start[this.model.coneStart[k]]);
      if (n <= LARGEST_DENSE_CONE) writeDense(n, normOfS / normOfZ, w, diagonal, block);
      else {
        writeSparse(n, normOfS / normOfZ, w, diagonal, block, this.system.diagonal.from(extra));
        extra += 2;
      }
      const toRoot = 1 / sqrt(2 * head(w) + 2);
      addIdentity(w, 1);
      setMultiple(n, w, toRoot, w);
      this.eta[k] = sqrt(normOfS / normOfZ);
      this.determinant[k] = normOfS * normOfZ;
      this.applyScaling(k, z, this.partOf(this.lambda, k));
    }
  }

  aim(direction: Direction, mu: f64, removed: f64, weight: f64, affine: Direction): void {
    const target = this.changeOf(direction).target;
    if (mu === 0 && weight === 0) target.clear(this.count);
    for (let k = 0; k < this.model.cones && (mu !== 0 || weight !== 0); k++) {
      this.scaleChange(k, this.changeOf(affine));
      product(this.sizeOf(k), -weight, this.first, this.second, this.partOf(target, k));
      addIdentity(this.partOf(target, k), mu);
      divide(this.sizeOf(k), this.partOf(target, k), this.partOf(this.lambda, k), this.determinant[k]);
    }
    addMultiple(this.count, target, -removed, this.lambda);
  }

  /** On the eigenvalues of the products. */
  aimAtOutliers(direction: Direction, from: Direction, primal: f64, dual: f64, mu: f64): void {
    for (let k = 0; k < this.model.cones; k++) {
      const n = this.sizeOf(k);
      const lambda = this.partOf(this.lambda, k);
      const own = this.partOf(this.changeOf(direction).target, k);
      this.scaleChange(k, this.changeOf(from));
      for (let j = 0; j < n; j++) {
        this.first[j] = lambda[j] + primal * this.first[j];
        this.second[j] = lambda[j] + dual * this.second[j];
      }
      product(n, 1, this.first, this.second, own);
      const spread = radius(n, own);
      setEigenvalues(n, own, spread, towardsCentre(head(own) + spread, mu), towardsCentre(head(own) - spread, mu));
      divide(n, own, lambda, this.determinant[k]);
    }
    addMultiple(this.count, this.changeOf(direction).target, 1, this.changeOf(from).target);
  }

  addToRightSide(direction: Direction): void {
    const rightSide = direction.rightSide.from(this.model.firstCone);
    const target = this.changeOf(direction).target;
    for (let k = 0; k < this.model.cones; k++) this.applyScaling(k, this.partOf(target, k), this.partOf(rightSide, k));
    addMultiple(this.count, rightSide, -direction.share, this.residual);
  }

  recover(direction: Direction): void {
    const change = this.changeOf(direction);
    let primal = 0.0;
    let dual = 0.0;
    setMultiple(this.count, change.multiplier, -1, direction.solution.from(this.model.firstCone));
    for (let k = 0; k < this.model.cones; k++) {
      this.scaleChange(k, change);
      primal = larger(
        primal,
        inverseStep(this.sizeOf(k), this.partOf(this.lambda, k), this.determinant[k], this.first),
      );
      dual = larger(dual, inverseStep(this.sizeOf(k), this.partOf(this.lambda, k), this.determinant[k], this.second));
      this.applyScaling(k, this.first, this.partOf(change.slack, k));
    }
    change.primal = 1 / primal;
    change.dual = 1 / dual;
  }

  stopShort(direction: Direction, _mu: f64): void {
    this.changeOf(direction).primal *= FRACTION_TO_BOUNDARY;
    this.changeOf(direction).dual *= FRACTION_TO_BOUNDARY;
  }

  private leastEigenvalue(values: Floats, k: i32): f64 {
    return head(this.partOf(values, k)) - radius(this.sizeOf(k), this.partOf(values, k));
  }

  /** Sets `first` to W⁻¹Δs and `second` to WΔz. */
  private scaleChange(k: i32, change: Change): void {
    this.applyScaling(k, this.partOf(change.multiplier, k), this.second);
    for (let j = 0, target = this.partOf(change.target, k); j < this.sizeOf(k); j++)
      this.first[j] = target[j] - this.second[j];
  }
}

function towardsCentre(value: f64, mu: f64): f64 {
  return larger(-10 * mu, smaller(10 * mu, larger(0.1 * mu, value)) - value);
}
