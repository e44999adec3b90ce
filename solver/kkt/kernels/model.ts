import { Floats, Ints, newFloats, newInts } from "../../linalg/kernels/arrays";
import { Columns } from "../../linalg/kernels/columns";
import { Graph } from "../../linalg/kernels/graph";
import { release, top } from "../../linalg/kernels/memory";
import { Data, Triangles } from "../../model/kernels/data";
import { finite } from "./pairs";
import { coneStarts, hessianPattern, jacobianPattern, rotationOf } from "./pattern";

/** A cone up to this size has a dense block in the KKT matrix. A larger one has a diagonal and two more unknowns. */
export const LARGEST_DENSE_CONE = 5;

/** The rows' products, and the places in the KKT matrix that each adds to. */
export class Terms {
  readonly count: i32 = this.stated.value.length;
  readonly i: Ints = this.stated.i;
  readonly j: Ints = this.stated.j;
  /** The row's entry, and the coefficient of xᵢxⱼ in it. */
  readonly row: Ints = newInts(this.count);
  readonly value: Floats = newFloats(this.count);
  readonly hessianSlot: Ints = newInts(this.count);
  readonly slotOfI: Ints = newInts(this.count);
  readonly slotOfJ: Ints = newInts(this.count);

  constructor(private readonly stated: Triangles) {}
}

export class Point {
  /** x, then the rows' values. */
  readonly value: Floats = newFloats(this.order);
  /** z, then y. */
  readonly dual: Floats = newFloats(this.order);
  /** The error of each entry's equation. */
  readonly residual: Floats = newFloats(this.order);
  /** Qx, then the rows' quadratic parts. */
  readonly quadratic: Floats = newFloats(this.order);

  constructor(private readonly order: i32) {}
}

/**
 * A minimisation with no free row, laid out on the strictly lower triangle of its KKT matrix. Entry j < n is a variable,
 * and entry n + i is row i. The rows of the cones come last, with −g as their lower bounds.
 */
export class Model {
  readonly variables: i32 = this.data.A.columns;
  readonly cones: i32 = this.data.cones.sizes.length;
  readonly firstCone: i32 = this.variables + this.data.A.rows;
  readonly coneStart: Ints = coneStarts(this.data.cones, this.firstCone);
  readonly rotation: Columns = rotationOf(this.data.cones, this.coneStart);
  readonly size: i32 = this.coneStart[this.cones];
  /** Of the KKT matrix: the entries, and then two more unknowns for each large cone. */
  order: i32 = this.size;
  readonly start: Ints = newInts(this.size + 2 * this.cones + 1);
  /** Where, in each variable's column, the entries of Q end and those of A begin. */
  readonly split: Ints = newInts(this.variables);
  readonly diagonal: Floats = newFloats(this.variables);
  readonly cost: Floats = newFloats(this.variables);
  readonly lower: Floats = newFloats(this.size);
  readonly upper: Floats = newFloats(this.size);
  /** An entry's value in the user's units, over its value here; and the factor on the objective. */
  readonly unit: Floats = newFloats(this.size);
  objectiveScale: f64 = 1;
  readonly terms: Terms = new Terms(this.data.rowQ);
  index: Ints = this.split;
  coefficient: Floats = this.cost;

  constructor(public data: Data) {
    const mark = top();
    this.layOut(hessianPattern(data), jacobianPattern(data, this.rotation));
    release(mark);
    this.index = this.index.keep(this.start[this.order]);
    this.coefficient = this.coefficient.keep(this.index.length);
    const terms = this.terms;
    for (let row = this.variables, t = 0; t < terms.count; row++) {
      for (; t < data.rowQ.start[row - this.variables + 1]; t++) {
        terms.row[t] = row;
        terms.value[t] = data.rowQ.coefficient(t);
        terms.hessianSlot[t] = this.slotOf(terms.i[t], terms.j[t]);
        terms.slotOfI[t] = this.slotOf(row, terms.i[t]);
        terms.slotOfJ[t] = this.slotOf(row, terms.j[t]);
      }
    }
    this.takeCostsAndBounds(data);
  }

  pattern(): Graph {
    return { size: this.order, start: this.start, index: this.index };
  }

  /** Unscaled. */
  takeCostsAndBounds(data: Data): void {
    this.data = data;
    this.cost.assign(data.c);
    this.lower.assign(data.lower).from(this.variables).assign(data.rowLower);
    this.upper.assign(data.upper).from(this.variables).assign(data.rowUpper);
    this.lower.from(this.firstCone).clear(this.rotation.rows);
    this.rotation.addProduct(data.cones.g, this.lower.from(this.firstCone));
    for (let e = this.firstCone; e < this.size; e++) {
      this.lower[e] = 0 - this.lower[e];
      this.upper[e] = Infinity;
    }
  }

  isEquality(entry: i32): bool {
    return entry >= this.variables && this.lower[entry] === this.upper[entry];
  }

  /** The finite bounds of these entries, other than equality rows. */
  countSides(from: i32, to: i32): i32 {
    let count = 0;
    for (let e = from; e < to; e++)
      if (!this.isEquality(e)) count += i32(finite(this.lower[e])) + i32(finite(this.upper[e]));
    return count;
  }

  private layOut(Q: Columns, A: Columns): void {
    const n = this.variables;
    const cones = this.coneStart;
    const index = newInts(Q.count + A.count + 2 * this.rotation.rows);
    const coefficient = newFloats(index.length);
    let count = 0;
    for (let j = 0; j < n; this.start[++j] = count) {
      for (let p = Q.start[j], end = Q.start[j + 1]; p < end; p++) {
        index[count] = Q.index[p];
        if (Q.index[p] === j) this.diagonal[j] = Q.value[p];
        else coefficient[count++] = Q.value[p];
      }
      this.split[j] = count;
      for (let p = A.start[j], end = A.start[j + 1]; p < end; p++) {
        index[count] = n + A.index[p];
        coefficient[count++] = A.value[p];
      }
    }
    this.start.from(n + 1).fill(cones[0] - n, count);
    for (let k = 0; k < this.cones; k++) {
      const isDense = cones[k + 1] - cones[k] <= LARGEST_DENSE_CONE;
      if (!isDense) this.order += 2;
      const end = isDense ? cones[k + 1] : this.order;
      for (let e = cones[k]; e < cones[k + 1]; this.start[++e] = count) {
        for (let i = isDense ? e + 1 : this.order - 2; i < end; i++) index[count++] = i;
      }
    }
    this.start.from(this.size + 1).fill(this.order - this.size, count);
    this.index = index;
    this.coefficient = coefficient;
  }

  private slotOf(row: i32, column: i32): i32 {
    let low = this.start[column];
    for (let high = this.start[column + 1] - 1; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.index[middle] < row) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
