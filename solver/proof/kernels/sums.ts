import { Floats, Ints, newFloats } from "../../linalg/kernels/arrays";
import { Columns } from "../../linalg/kernels/columns";
import { productError, sumError } from "../../linalg/kernels/exact";
import { Triangles } from "../../model/kernels/data";

/** A vector of sums, and for each the sum of its terms' magnitudes: the yardstick for its error. */
export class Sums {
  readonly value: Floats = newFloats(this.length);
  readonly terms: Floats = newFloats(this.length);
  /** What rounding dropped from `value`, if the sums are `exact`. */
  readonly low: Floats = newFloats(this.length);

  constructor(
    readonly length: i32,
    private readonly exact: bool,
  ) {}

  @inline add(at: i32, a: f64, b: f64): void {
    const term = a * b;
    const before = this.value[at];
    this.value[at] = before + term;
    this.terms[at] += abs(term);
    if (this.exact) this.low[at] += sumError(before, term, before + term) + productError(a, b, term);
  }

  addTriple(at: i32, a: f64, b: f64, c: f64): void {
    this.add(at, a * b, c);
    if (this.exact) this.low[at] += productError(a, b, a * b) * c;
  }

  addVector(values: Floats): Sums {
    for (let k = 0; k < this.length; k++) this.add(k, values[k], 1);
    return this;
  }

  /** Qx, for a Q given by its lower triangle. */
  addSymmetricProduct(Q: Columns, x: Floats): Sums {
    const index = Q.index;
    const entries = Q.value;
    for (let j = 0; j < Q.columns; j++) {
      let first = Q.start[j];
      const end = Q.start[j + 1];
      const own = x[j];
      if (own !== 0) for (let p = first; p < end; p++) this.add(index[p], entries[p], own);
      if (first < end && index[first] === j) first++;
      this.addGathered(j, entries, index, first, end, x);
    }
    return this;
  }

  addProduct(A: Columns, x: Floats): Sums {
    for (let j = 0; j < A.columns; j++) {
      for (let p = A.start[j], end = x[j] === 0 ? p : A.start[j + 1]; p < end; p++)
        this.add(A.index[p], A.value[p], x[j]);
    }
    return this;
  }

  /** ½ xᵀQᵢx for each row. */
  addQuadraticRows(rowQ: Triangles, x: Floats): Sums {
    for (let r = 0, p = 0; p < rowQ.value.length; r++) {
      for (; p < rowQ.start[r + 1]; p++) this.addTriple(r, rowQ.coefficient(p), x[rowQ.i[p]], x[rowQ.j[p]]);
    }
    return this;
  }

  addTransposedProduct(A: Columns, y: Floats): Sums {
    for (let j = 0; j < A.columns; j++) this.addGathered(j, A.value, A.index, A.start[j], A.start[j + 1], y);
    return this;
  }

  /** Σ yᵢQᵢx. */
  addQuadraticGradients(rowQ: Triangles, x: Floats, y: Floats): Sums {
    for (let r = 0, p = 0; p < rowQ.value.length; r++) {
      for (; p < rowQ.start[r + 1]; p++) {
        this.addTriple(rowQ.i[p], y[r], rowQ.value[p], x[rowQ.j[p]]);
        if (rowQ.i[p] !== rowQ.j[p]) this.addTriple(rowQ.j[p], y[r], rowQ.value[p], x[rowQ.i[p]]);
      }
    }
    return this;
  }

  /** Adds sign × aᵀb to the first sum. */
  addDot(sign: f64, a: Floats, b: Floats): Sums {
    for (let k = 0; k < a.length; k++) this.add(0, sign * a[k], b[k]);
    return this;
  }

  /** Adds factor × Σ weights × sums to the first sum. */
  addWeighted(factor: f64, weights: Floats, sums: Sums): Sums {
    for (let k = 0; k < sums.length; k++) {
      if (sums.terms[k] === 0) continue;
      this.add(0, factor * weights[k], sums.value[k]);
      this.low[0] += factor * weights[k] * sums.low[k];
    }
    return this;
  }

  rounded(): Floats {
    const rounded = newFloats(this.length);
    for (let k = 0; k < this.length; k++) rounded[k] = this.value[k] + this.low[k];
    return rounded;
  }

  /** Adds Σ entries[p] × x[index[p]] to one sum, which stays in registers meanwhile. */
  @inline private addGathered(at: i32, entries: Floats, index: Ints, from: i32, to: i32, x: Floats): void {
    let value = this.value[at];
    let terms = this.terms[at];
    for (let p = from, exact = this.exact; p < to; p++) {
      const term = entries[p] * x[index[p]];
      if (exact) this.low[at] += sumError(value, term, value + term) + productError(entries[p], x[index[p]], term);
      value += term;
      terms += abs(term);
    }
    this.value[at] = value;
    this.terms[at] = terms;
  }
}
