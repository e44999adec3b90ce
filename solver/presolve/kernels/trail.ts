import { Floats, Ints, newFloats, newInts } from "../../linalg/kernels/arrays";
import { Data, newVectors, Vectors } from "../../model/kernels/data";

/** What postsolve must undo. A step is four numbers: its kind, two entries and a value. */
export enum Step {
  /** (variable, row, bound): the variable holds the row at that bound. These steps come first. */
  Substituted,
  /** (variable, –, side): it was fixed at its lower bound (side 1), its upper one (−1) or both (0). */
  Fixed,
  /** (variable, row, coefficient): the row forced the variable to a bound, at the row's lower bound or its upper one. */
  ForcedFromLower,
  ForcedFromUpper,
  /** (target, row, ratio): the row was `ratio` times the target. Add 1 if it gave the lower bound, and 2 for the upper. */
  Merged,
}

/** What presolve did, by which vectors go to the reduced problem and back. Entry j < n is a variable, and n + i row i. */
export class Trail {
  private readonly n: i32 = this.stated.A.columns;
  /** The stated problem itself, if no rule applied. It has no free row. */
  reduced: Data = this.stated;
  /** Each entry's number among the variables or the rows that are left, or −1. */
  readonly place: Ints = newInts(this.n + this.stated.A.rows);
  /** The values of removed variables; zero for the rest. */
  readonly x: Floats = newFloats(this.n);
  /** With the rows that have joined the objective. */
  readonly cost: Floats = this.stated.c.clone();
  constant: f64 = this.stated.constant;
  /** The rows that miss by rounding: how many, the worst, and by how much. */
  misses: i32 = 0;
  missedRow: i32 = 0;
  miss: f64 = 0;
  /** A certificate for the stated problem, if a rule met a conflict. The rows in conflict are left in `reduced`. */
  conflict: Vectors | null = null;
  steps: Floats = newFloats(0);

  constructor(readonly stated: Data) {}

  forward(stated: Vectors): Vectors {
    const steps = this.steps;
    const duals = stated.z.joined(stated.y, this.place.length);
    for (let k = 0; k < steps.length; k += 4) {
      if (steps[k] >= Step.Merged) duals[i32(steps[k + 1])] += steps[k + 3] * duals[i32(steps[k + 2])];
    }
    const reduced = newVectors(this.reduced);
    for (let e = 0; e < duals.length; e++) {
      if (this.place[e] < 0) continue;
      if (e < this.n) reduced.x[this.place[e]] = stated.x[e];
      (e < this.n ? reduced.z : reduced.y)[this.place[e]] = duals[e];
    }
    reduced.w = stated.w;
    return reduced;
  }

  /** A ray moves no fixed variable, and has no duals to recover. */
  restore(reduced: Vectors, isOptimum: bool, isRay: bool): Vectors {
    const x = isRay ? newFloats(this.n) : this.x.clone();
    const duals = newFloats(this.place.length);
    for (let e = 0; e < duals.length; e++) {
      if (this.place[e] < 0) continue;
      if (e < this.n) x[e] = reduced.x[this.place[e]];
      duals[e] = (e < this.n ? reduced.z : reduced.y)[this.place[e]];
    }
    const A = this.stated.A;
    const steps = this.steps;
    const rows = steps.length > 0 && steps[0] === Step.Substituted ? A.addProduct(x, newFloats(A.rows)) : x;
    for (let k = 0; k < steps.length && steps[k] === Step.Substituted; k += 4) {
      const j = i32(steps[k + 1]);
      x[j] = ((isRay ? 0 : steps[k + 3]) - rows[A.index[A.start[j]]]) / A.value[A.start[j]];
      if (isOptimum) duals[i32(steps[k + 2])] = this.stated.c[j] / A.value[A.start[j]];
    }
    return this.undo(isRay ? 0 : this.steps.length, isOptimum, x, duals, reduced.w);
  }

  /** Undoes steps, last first. A certificate is a dual solution for no objective, so the same steps serve it. */
  undo(end: i32, isOptimum: bool, x: Floats, duals: Floats, w: Floats): Vectors {
    const y = duals.from(this.n);
    const gradient = end > 0 ? this.unchangingGradient(isOptimum, x, y, w) : x;
    for (let k = end - 4; k >= 0 && this.steps[k] !== Step.Substituted; k -= 4) {
      const kind = i32(this.steps[k]);
      const entry = i32(this.steps[k + 1]);
      const row = i32(this.steps[k + 2]);
      const value = this.steps[k + 3];
      if (kind < Step.Merged) {
        const reducedCost = gradient[entry] - this.stated.A.columnDot(entry, y);
        if (kind === Step.Fixed) duals[entry] = value * reducedCost < 0 ? 0 : reducedCost;
        // A forcing row takes the least dual that gives each of its variables a dual of the right sign.
        else if (reducedCost / value > 0 === (kind === Step.ForcedFromLower)) duals[row] += reducedCost / value;
      } else if ((kind - Step.Merged) & (duals[entry] > 0 ? 1 : 2) && duals[entry] !== 0) {
        // The dual goes back to the row, since the bound that it rests on came from there.
        duals[row] = duals[entry] / value;
        duals[entry] = 0;
      }
    }
    const rows = this.stated.A.rows;
    return { x, y: newFloats(rows).assign(y, rows), z: duals.shorten(this.n), w };
  }

  /** Qx + c − Σ yᵢQᵢx − Fᵀw. No step changes it, since none gives a dual to a quadratic row or a cone. */
  private unchangingGradient(isOptimum: bool, x: Floats, y: Floats, w: Floats): Floats {
    const rowQ = this.stated.rowQ;
    const gradient = isOptimum ? this.stated.Q.addSymmetricProduct(x, this.stated.c.clone()) : newFloats(this.n);
    for (let r = 0, p = 0; p < rowQ.value.length; r++) {
      for (; p < rowQ.start[r + 1]; p++) {
        gradient[rowQ.i[p]] -= y[r] * rowQ.value[p] * x[rowQ.j[p]];
        if (rowQ.i[p] !== rowQ.j[p]) gradient[rowQ.j[p]] -= y[r] * rowQ.value[p] * x[rowQ.i[p]];
      }
    }
    for (let j = 0; j < this.n && w.length > 0; j++) gradient[j] -= this.stated.cones.F.columnDot(j, w);
    return gradient;
  }
}
