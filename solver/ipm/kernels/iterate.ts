import { Cone } from "../../cones/kernels/cone";
import { Change, Direction } from "../../cones/kernels/direction";
import { Measures } from "../../cones/kernels/measures";
import { NonnegativeCone } from "../../cones/kernels/nonnegative";
import { QuadraticRowsCone } from "../../cones/kernels/quadratic-rows";
import { SecondOrderCones } from "../../cones/kernels/second-order";
import { Model, Point } from "../../kkt/kernels/model";
import { addMultiple, setMultiple } from "../../kkt/kernels/pairs";
import { evaluate } from "../../kkt/kernels/products";
import { KktSystem } from "../../kkt/kernels/system";
import { List, newList } from "../../linalg/kernels/arrays";
import { measureRows, measureVariables } from "./residuals";

/** The current point of the scaled problem, with its cones' slacks and multipliers, and its residuals. */
export class Iterate {
  readonly model: Model = this.system.model;
  readonly point: Point = new Point(this.model.order);
  readonly hasQuadraticRows: bool = this.model.terms.count > 0;
  readonly secondOrder: SecondOrderCones = new SecondOrderCones(
    this.system,
    this.point,
    this.model.firstCone,
    this.model.size,
    1,
  );
  readonly bounds: NonnegativeCone = this.hasQuadraticRows
    ? new QuadraticRowsCone(this.system, this.point, 0, this.model.firstCone, 0)
    : new NonnegativeCone(this.system, this.point, 0, this.model.firstCone, 0);
  readonly cones: List<Cone> = newList<Cone>(this.model.cones > 0 ? 2 : 1);
  readonly degree: f64 = this.bounds.degree + this.secondOrder.degree;
  readonly measures: Measures = new Measures();

  constructor(readonly system: KktSystem) {
    this.cones[0] = this.bounds;
    if (this.cones.length > 1) this.cones[1] = this.secondOrder;
  }

  /** The complementarity: the mean of the products s ∘ z. */
  get mu(): f64 {
    return this.measures.complementarity / max(1, this.degree);
  }

  newDirection(): Direction {
    const changes = newList<Change>(this.cones.length);
    for (let k = 0; k < this.cones.length; k++) changes[k] = new Change(this.cones[k].count);
    return new Direction(this.model.order, changes);
  }

  measure(): void {
    evaluate(this.model, this.point);
    measureVariables(this.model, this.point, this.measures);
    measureRows(this.model, this.point, this.measures);
    for (let k = 0; k < this.cones.length; k++) this.cones[k].measure(this.measures);
  }

  /** Writes the KKT matrix at the point. */
  assemble(): void {
    this.system.diagonal.clear(this.model.order);
    for (let k = 0; k < this.cones.length; k++) this.cones[k].scale();
    this.system.assemble(this.point);
  }

  aim(direction: Direction, mu: f64, removed: f64, weight: f64, affine: Direction): void {
    for (let k = 0; k < this.cones.length; k++) this.cones[k].aim(direction, mu, removed, weight, affine);
    this.setRightSide(direction);
  }

  /** Follows the cones' aim. */
  setRightSide(direction: Direction): void {
    setMultiple(this.model.size, direction.rightSide, -direction.share, this.point.residual);
    for (let k = 0; k < this.cones.length; k++) this.cones[k].addToRightSide(direction);
  }

  /** The complementarity after the direction's steps. */
  muAfter(direction: Direction): f64 {
    let sum = 0.0;
    for (let k = 0; k < this.cones.length; k++) {
      sum += this.cones[k].complementarityAfter(this.cones[k].changeOf(direction), direction.primal, direction.dual);
    }
    return sum / max(1, this.degree);
  }

  advance(direction: Direction): void {
    const n = this.model.variables;
    addMultiple(n, this.point.value, direction.primal, direction.solution);
    addMultiple(this.model.size - n, this.point.dual.from(n), -direction.dual, direction.solution.from(n));
    const level = max(this.mu, this.measures.residualEffect / this.degree);
    for (let k = 0; k < this.cones.length; k++) this.cones[k].advance(direction, level);
  }
}
