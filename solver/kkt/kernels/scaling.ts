// Scaling works on base-2 logarithms and ends in powers of two, so it changes no digit of the data.
import { Floats, newFloats } from "../../linalg/kernels/arrays";
import { log2 } from "../../linalg/kernels/host";
import { Model } from "./model";
import { finite, larger, smaller } from "./pairs";

const BALANCE_SWEEPS = 3;
const RUIZ_PASSES = 8;
/** Factors end as powers of two, so a finer balance than this logarithm would be rounded away. */
const BALANCED: f64 = 1;
/** The logarithm given to zero: low enough never to be a largest entry. */
const ABSENT: f64 = -1e9;

/** Within 0.09 of log₂|x|, read from the bits. */
function logarithm(x: f64): f64 {
  return x === 0 ? ABSENT : f64(reinterpret<i64>(abs(x))) / 4503599627370496.0 - 1023;
}

function power(exponent: f64, most: f64): f64 {
  return reinterpret<f64>((i64(nearest(larger(-most, smaller(most, exponent)))) + 1023) << 52);
}

/** Finds units in which a model's coefficients, its bounds and its objective's gradient are all near 1. */
export class Scaling {
  /** The logarithms of each coefficient's magnitude, and of each variable's and row's factor. */
  private readonly magnitude: Floats = newFloats(this.model.index.length);
  private readonly exponent: Floats = newFloats(this.model.size);
  private readonly total: Floats = newFloats(this.model.size);
  private readonly count: Floats = newFloats(this.model.size);

  constructor(private readonly model: Model) {}

  /** Where the point `near` has larger values than the data suggest, they set their variables' units. */
  chooseUnits(near: Floats | null): void {
    const model = this.model;
    const exponent = this.exponent;
    for (let e = 0; e < model.size; e++) exponent[e] = 1;
    for (let sweep = 0; sweep < BALANCE_SWEEPS; sweep++) this.balance(exponent);
    for (let e = 0; e < model.size; e++) exponent[e] = logarithm(exponent[e]);
    for (let p = 0, end = model.start[model.variables]; p < end; p++)
      this.magnitude[p] = logarithm(model.coefficient[p]);
    this.normaliseValues();
    const balanced = this.objectiveExponent();
    for (let pass = 0; pass < RUIZ_PASSES && this.equilibrate(balanced, false) >= BALANCED; ) pass++;
    this.normaliseValues();
    if (near) for (let j = 0; j < model.variables; j++) exponent[j] = max(exponent[j], log2(abs(near[j])));
    if (near || model.cones > 0) this.equilibrate(0, true);
    model.objectiveScale = power(floor(this.objectiveExponent() + 0.5), 900);
    // Rounded one by one, the exponents of a cone's rows might not keep their whole differences.
    for (let k = 0; k < model.cones; k++) {
      const first = model.coneStart[k];
      const common = nearest(0.5 * (exponent[first] + exponent[first + 1]));
      const shift = nearest(0.5 * (exponent[first] - exponent[first + 1]));
      for (let e = first; e < model.coneStart[k + 1]; e++) exponent[e] = common;
      exponent[first] += shift;
      exponent[first + 1] -= shift;
    }
    for (let e = 0; e < model.size; e++) model.unit[e] = power(e < model.variables ? exponent[e] : -exponent[e], 300);
  }

  /**
   * One sweep of Sinkhorn and Knopp (1967) towards a mean magnitude of 1 in each row and each column of A. Its limit does
   * not depend on the user's units, and unlike a geometric mean it is not led astray by a few tiny entries.
   */
  private balance(factor: Floats): void {
    const model = this.model;
    const index = model.index;
    const coefficient = model.coefficient;
    const total = this.total;
    const count = this.count;
    total.clear(model.size);
    count.clear(model.size);
    for (let j = 0; j < model.variables; j++) {
      for (let p = model.split[j], end = model.start[j + 1]; p < end; p++) {
        total[index[p]] += abs(coefficient[p]) * factor[j];
        count[index[p]] += f64(coefficient[p] !== 0);
      }
    }
    this.poolCones(total, true);
    this.poolCones(count, true);
    for (let e = model.variables; e < model.size; e++) if (total[e] > 0) factor[e] = count[e] / total[e];
    for (let j = 0; j < model.variables; j++) {
      let sum = 0.0;
      let entries = 0;
      for (let p = model.split[j], end = model.start[j + 1]; p < end; p++) {
        sum += abs(coefficient[p]) * factor[index[p]];
        entries += i32(coefficient[p] !== 0);
      }
      if (sum > 0) factor[j] = entries / sum;
    }
  }

  /**
   * One pass of Ruiz (2001) on [Q Aᵀ; A 0], with Q taken times 2^objective. Returns the largest change. With `rowsOnly`
   * the variables keep their factors, and the rows go the whole way.
   */
  private equilibrate(objective: f64, rowsOnly: bool): f64 {
    const model = this.model;
    const index = model.index;
    const magnitude = this.magnitude;
    const exponent = this.exponent;
    const largest = this.total;
    for (let e = 0; e < model.size; e++) largest[e] = ABSENT;
    for (let j = 0; j < model.variables; j++) {
      const own = exponent[j];
      let top = larger(largest[j], logarithm(model.diagonal[j]) + 2 * own + objective);
      for (let p = model.start[j], split = model.split[j], end = model.start[j + 1]; p < end; p++) {
        const i = index[p];
        const size = magnitude[p] + own + exponent[i] + (p < split ? objective : 0);
        top = larger(top, size);
        largest[i] = larger(largest[i], size);
      }
      largest[j] = top;
    }
    for (let t = 0, terms = model.terms; t < terms.count; t++) {
      const size = logarithm(terms.value[t]) + exponent[terms.i[t]] + exponent[terms.j[t]] + exponent[terms.row[t]];
      largest[terms.row[t]] = larger(largest[terms.row[t]], size);
      largest[terms.i[t]] = larger(largest[terms.i[t]], size);
      largest[terms.j[t]] = larger(largest[terms.j[t]], size);
    }
    // A cone 2ab ≥ ‖u‖² stays the same when a is multiplied by what b is divided by, so they can be brought to one size.
    for (let k = 0; k < model.cones && rowsOnly; k++) {
      const e = model.coneStart[k];
      const a = larger(largest[e], logarithm(model.lower[e]) + exponent[e]);
      const b = larger(largest[e + 1], logarithm(model.lower[e + 1]) + exponent[e + 1]);
      if (min(a, b) <= 0.5 * ABSENT) continue;
      const shift = nearest(0.5 * (b - a));
      exponent[e] += shift;
      exponent[e + 1] -= shift;
      largest.setPair(e, f64x2(a + shift, b - shift));
    }
    this.poolCones(largest, false);
    let change = 0.0;
    for (let e = rowsOnly ? model.variables : 0; e < model.size; e++) {
      if (largest[e] <= 0.5 * ABSENT) continue;
      exponent[e] -= (rowsOnly ? 1 : 0.5) * largest[e];
      change = larger(change, abs(largest[e]));
    }
    return change;
  }

  /** All rows of a cone must share one factor. This gives each the sum, or the largest, of their values. */
  private poolCones(values: Floats, summed: bool): void {
    for (let k = 0, start = this.model.coneStart; k < this.model.cones; k++) {
      let pooled = values[start[k]];
      for (let e = start[k] + 1; e < start[k + 1]; e++)
        pooled = summed ? pooled + values[e] : larger(pooled, values[e]);
      for (let e = start[k]; e < start[k + 1]; e++) values[e] = pooled;
    }
  }

  /** Divides every variable and row by their likely size, which leaves A as it is. A mean of nothing is NaN. */
  private normaliseValues(): void {
    let size = this.meanBound(true);
    if (!finite(size)) size = this.meanBound(false);
    if (!finite(size)) size = this.meanLogarithm(this.model.cost, 1) - this.meanLogarithm(this.model.diagonal, 2);
    for (let e = 0; e < this.model.size && finite(size); e++)
      this.exponent[e] += e < this.model.variables ? size : -size;
  }

  /** The logarithm of the factor that brings the objective's gradient near 1. */
  private objectiveExponent(): f64 {
    const ofCosts = larger(-Infinity, this.meanLogarithm(this.model.cost, 1));
    const gradient = larger(ofCosts, this.meanLogarithm(this.model.diagonal, 2));
    return finite(gradient) ? -gradient : 0;
  }

  /** Of the nonzero values[j] × (variable j's factor)^degree. */
  private meanLogarithm(values: Floats, degree: f64): f64 {
    let sum = 0.0;
    let count = 0.0;
    for (let j = 0; j < values.length; j++) {
      if (values[j] === 0) continue;
      sum += logarithm(values[j]) + degree * this.exponent[j];
      count++;
    }
    return sum / count;
  }

  /** The mean logarithm of the scaled distances from zero that the bounds force, or failing that of the bounds. */
  private meanBound(forcedOnly: bool): f64 {
    let sum = 0.0;
    let count = 0.0;
    for (let e = 0; e < this.model.size; e++) {
      const lower = this.model.lower[e];
      const upper = this.model.upper[e];
      let distance = larger(0, larger(lower, -upper));
      if (distance === 0 && !forcedOnly)
        distance = smaller(lower < 0 ? -lower : Infinity, upper > 0 ? upper : Infinity);
      if (distance === 0 || !finite(distance)) continue;
      sum += logarithm(distance) + (e < this.model.variables ? -this.exponent[e] : this.exponent[e]);
      count++;
    }
    return sum / count;
  }
}
