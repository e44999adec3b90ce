import { Floats, newFloats, newInts } from "../../linalg/kernels/arrays";
import { enter } from "../../linalg/kernels/host";
import { Ldl } from "../../linalg/kernels/ldl";
import { Layout } from "../../linalg/kernels/symbolic/layout";
import { Phase } from "../../model/phases";
import { Model, Point } from "./model";
import { addMultiple } from "./pairs";
import { ScaledProblem } from "./units";

/**
 * The KKT matrix and its factor. With H = Q − Σ yᵢQᵢ and J the rows' gradients, the system is
 *
 *     [ H + D    Jᵀ  ] [  Δx ]
 *     [   J    −W²   ] [ −Δy ]
 *
 * where D and W² are the caller's to write: the cones' scaling, or the weights of an active set.
 */
export class KktSystem {
  readonly model: Model = this.scaled.model;
  /** On the model's pattern. */
  readonly offDiagonal: Floats = this.model.terms.count > 0 ? this.model.coefficient.clone() : this.model.coefficient;
  readonly diagonal: Floats = newFloats(this.model.order);
  /** The diagonal that is factored. */
  readonly regularised: Floats = newFloats(this.model.order);
  /** A count, which also tells whether the factor is still the one that a caller made. */
  factorisations: i32 = 0;
  private readonly ldl: Ldl;

  constructor(
    readonly scaled: ScaledProblem,
    readonly layout: Layout,
    threads: i32,
  ) {
    const model = scaled.model;
    const signs = newInts(model.order).fill(model.order, -1).fill(model.variables, 1);
    for (let extra = model.size; extra < model.order; extra += 2) signs[extra] = 1;
    this.ldl = new Ldl(layout, model.pattern(), signs, true, threads);
  }

  /** Adds H to the diagonal that is there, and sets J at the point. */
  assemble(point: Point): void {
    const model = this.model;
    const terms = model.terms;
    const offDiagonal = this.offDiagonal;
    addMultiple(model.variables, this.diagonal, 1, model.diagonal);
    if (terms.count > 0) offDiagonal.assign(model.coefficient, model.start[model.variables]);
    for (let t = 0; t < terms.count; t++) {
      const curvature = -point.dual[terms.row[t]] * terms.value[t];
      if (terms.i[t] === terms.j[t]) this.diagonal[terms.i[t]] += 2 * curvature;
      else offDiagonal[terms.hessianSlot[t]] += curvature;
      offDiagonal[terms.slotOfI[t]] += terms.value[t] * point.value[terms.j[t]];
      offDiagonal[terms.slotOfJ[t]] += terms.value[t] * point.value[terms.i[t]];
    }
  }

  /** Takes the primal and the dual regularisation, and returns how many pivots had the wrong sign. */
  factor(primal: f64, dual: f64): i32 {
    const regularised = this.regularised.assign(this.diagonal);
    const n = this.model.variables;
    // The relative part keeps a large, singular Hessian from losing its regularisation to rounding.
    for (let j = 0; j < n; j++) regularised[j] = regularised[j] * (1 + 4e-16) + primal;
    for (let e = n, size = this.model.size; e < size; e++) regularised[e] -= dual;
    this.factorisations++;
    const phase = enter(Phase.factorisation);
    const wrongPivots = this.ldl.factor(this.offDiagonal, regularised);
    enter(phase);
    return wrongPivots;
  }

  /** Solves with the regularised matrix. */
  solve(rightSide: Floats, solution: Floats): void {
    const phase = enter(Phase.solves);
    this.ldl.solve(solution.assign(rightSide));
    enter(phase);
  }

  /** out = the matrix, without its regularisation, times x. */
  multiply(x: Floats, out: Floats): void {
    const model = this.model;
    const index = model.index;
    const offDiagonal = this.offDiagonal;
    for (let e = 0, size = model.order; e < size; e += 2) out.setPair(e, f64x2.mul(this.diagonal.pair(e), x.pair(e)));
    for (let j = 0, p = 0, n = model.cones > 0 ? model.size : model.variables; j < n; j++) {
      const own = x[j];
      let sum = 0.0;
      for (const end = model.start[j + 1]; p < end; p++) {
        const i = index[p];
        sum += offDiagonal[p] * x[i];
        out[i] += offDiagonal[p] * own;
      }
      out[j] += sum;
    }
  }
}
