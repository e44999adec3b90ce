import { Floats } from "../../linalg/kernels/arrays";
import { release, top } from "../../linalg/kernels/memory";
import { Data, newVectors, Vectors } from "../../model/kernels/data";
import { Model, Point } from "./model";
import { Scaling } from "./scaling";

/** Scaling brings an optimum near 1. Far beyond that, rounding could hide from the proof that there is none. */
const LARGEST_START: f64 = 1e4;

/** A scaled model, and the way between its points and the user's units. */
export class ScaledProblem {
  readonly model: Model;
  private readonly vectors: Vectors;

  constructor(data: Data, near: Floats | null) {
    const model = new Model(data);
    this.model = model;
    this.vectors = newVectors(data);
    const mark = top();
    new Scaling(model).chooseUnits(near);
    release(mark);
    const unit = model.unit;
    for (let j = 0, p = 0, objective = model.objectiveScale; j < model.variables; j++) {
      model.diagonal[j] *= unit[j] * unit[j] * objective;
      for (; p < model.split[j]; p++) model.coefficient[p] *= unit[j] * unit[model.index[p]] * objective;
      for (; p < model.start[j + 1]; p++) model.coefficient[p] *= unit[j] / unit[model.index[p]];
    }
    const terms = model.terms;
    for (let t = 0; t < terms.count; t++) terms.value[t] *= (unit[terms.i[t]] * unit[terms.j[t]]) / unit[terms.row[t]];
    this.update(data);
  }

  /** Takes the costs and bounds of a problem with the same matrices. */
  update(data: Data): void {
    const model = this.model;
    model.takeCostsAndBounds(data);
    for (let e = 0; e < model.size; e++) {
      model.lower[e] /= model.unit[e];
      model.upper[e] /= model.unit[e];
      if (e < model.variables) model.cost[e] *= model.unit[e] * model.objectiveScale;
    }
  }

  /** Gives nothing if the point is too large to start from. */
  scale(vectors: Vectors): Point | null {
    const model = this.model;
    const point = new Point(model.order);
    point.value.assign(vectors.x);
    point.dual.assign(vectors.z).from(model.variables).assign(vectors.y);
    model.rotation.addProduct(vectors.w, point.dual.from(model.firstCone));
    // The rotation's rows are orthogonal. The two that it mixes have squared lengths of ½ and 2.
    for (let k = 0, cones = model.data.cones; k < model.cones; k++) {
      if (cones.isRotated[k]) continue;
      point.dual[model.coneStart[k]] *= cones.sizes[k] > 1 ? 2 : 4;
      point.dual[model.coneStart[k] + 1] *= cones.sizes[k] > 1 ? 0.5 : 1;
    }
    for (let e = 0; e < model.size; e++) {
      point.value[e] /= model.unit[e];
      point.dual[e] *= model.unit[e] * model.objectiveScale;
      if (!(abs(point.value[e]) <= LARGEST_START && abs(point.dual[e]) <= LARGEST_START)) return null;
    }
    return point;
  }

  /** The result lasts until the next call. */
  unscale(point: Point): Vectors {
    const model = this.model;
    const vectors = this.vectors;
    const mark = top();
    const dual = point.dual.clone();
    for (let e = 0; e < model.size; e++) dual[e] /= model.unit[e] * model.objectiveScale;
    for (let j = 0; j < model.variables; j++) vectors.x[j] = point.value[j] * model.unit[j];
    vectors.y.assign(dual.from(model.variables), vectors.y.length);
    vectors.z.assign(dual, model.variables);
    for (let e = 0; e < vectors.w.length; e++) vectors.w[e] = model.rotation.columnDot(e, dual.from(model.firstCone));
    release(mark);
    return vectors;
  }
}
