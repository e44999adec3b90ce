import { Floats, newFloats } from "../../linalg/kernels/arrays";
import { Data, Vectors } from "../../model/kernels/data";
import {
  CANCELLED_SHARE,
  COST_FLOOR,
  COSTLESS_SHARE,
  INFINITE_BOUND,
  MOST_CANCELLATION,
  OFFSET_SHARE,
  ROUNDING,
} from "../../model/tolerances";
import { ConeErrors } from "./cones";
import { leastCost, objectiveUnit, sizeRows } from "./sizes";
import { Sums } from "./sums";

/** It passes on a NaN, so that a figure that is not a number always reaches the checks. */
function worse(worst: f64, value: f64): f64 {
  return value <= worst ? worst : max(worst, value);
}

/** The errors of a point of a minimisation. An excess is the part of an error above rounding. */
export class Optimality {
  objective: f64 = 0;
  dualObjective: f64 = 0;
  /** Their difference in twice the precision. */
  exactGap: f64 = 0;
  /** What errors in the objective are measured against. */
  size: f64 = 0;
  violation: f64 = 0;
  excessViolation: f64 = 0;
  /** Against the terms of its own row or variable; and the same where large terms excuse little more than their rounding. */
  entrywiseViolation: f64 = 0;
  strictViolation: f64 = 0;
  largestValue: f64 = 0;
  dualError: f64 = 0;
  excessDualError: f64 = 0;
  entrywiseError: f64 = 0;
  stationaritySize: f64 = 0;
  /** Σ dual × the distance from its bound: to first order, the error of the primal objective. */
  slackness: f64 = 0;
  /** Σ |dual| × the excess distance from its bound, and what the reduced costs' errors could gain within the bounds. */
  hiddenGain: f64 = 0;
  /** Against its variable's cost, the steepest slope that no bound or curvature keeps from mattering. */
  slope: f64 = 0;
  /** The same towards missing bounds, with nothing excused as rounding, which grows as a point drifts along a ray. */
  openSlope: f64 = 0;
  /** The terms whose rounding reaches the gap. */
  gapTerms: f64 = 0;
  /** The values of the rows, and Fx + g. */
  readonly rows: Sums = new Sums(this.data.A.rows, this.exact);
  readonly cones: Sums = new Sums(this.data.cones.F.rows, true).addVector(this.data.cones.g);
  /** The size of a typical cost. */
  private readonly unit: f64 = objectiveUnit(this.data.Q, this.data.c);
  private readonly dual: Sums = new Sums(1, true);

  /** If `exact`, all sums are made in twice the precision. */
  constructor(
    private readonly data: Data,
    private readonly point: Vectors,
    tolerance: f64,
    private readonly exact: bool,
  ) {
    const x = point.x;
    const qx = new Sums(x.length, exact).addSymmetricProduct(data.Q, x);
    const primal = new Sums(1, true);
    primal.value[0] = this.dual.value[0] = data.constant;
    primal.addDot(1, data.c, x).addWeighted(0.5, x, qx);
    this.dual.addWeighted(-0.5, x, qx);
    this.dual.addWeighted(1, point.y, this.rows.addQuadraticRows(data.rowQ, x));
    this.tallyBounds(new Sums(x.length, false).addVector(x), point.z, data.lower, data.upper, newFloats(x.length));
    this.tallyBounds(
      this.rows.addProduct(data.A, x),
      point.y,
      data.rowLower,
      data.rowUpper,
      sizeRows(data.A, data.rowQ),
    );
    const gradients = new Sums(x.length, exact)
      .addTransposedProduct(data.A, point.y)
      .addQuadraticGradients(data.rowQ, x, point.y);
    if (point.w.length > 0) this.tallyCones(gradients);
    this.objective = primal.value[0] + primal.low[0];
    this.dualObjective = this.dual.value[0] + this.dual.low[0];
    this.exactGap = abs(primal.value[0] - this.dual.value[0] + (primal.low[0] - this.dual.low[0]));
    this.size = this.unit + min(abs(this.objective), abs(this.objective - data.constant));
    this.tallyStationarity(qx, gradients, tolerance * this.size);
  }

  /** An entry's own size is its terms, plus its largest coefficient up to 1. */
  private tallyBounds(sums: Sums, duals: Floats, lower: Floats, upper: Floats, sizes: Floats): void {
    for (let k = 0; k < sums.length; k++) {
      const aboveLower = sums.value[k] - lower[k] + sums.low[k];
      const aboveUpper = sums.value[k] - upper[k] + sums.low[k];
      const terms = sums.terms[k];
      const size = sizes[k] === 0 ? 1 : sizes[k];
      if (!(aboveLower >= 0 && aboveUpper <= 0)) {
        const violation = max(-aboveLower, aboveUpper);
        const excess = max(0, violation - ROUNDING * terms);
        const least = min(1, size);
        const uncancelled = MOST_CANCELLATION * (least + abs(aboveLower < 0 ? lower[k] : upper[k]));
        const own = least + min(terms, uncancelled + CANCELLED_SHARE * terms);
        this.noteViolation(violation, excess, excess / own, excess / (least + OFFSET_SHARE * terms));
      }
      this.largestValue = worse(this.largestValue, abs(sums.value[k]));
      const dual = duals[k];
      if (dual === 0) continue;
      const bound = dual > 0 ? lower[k] : upper[k];
      if (abs(bound) < INFINITE_BOUND) {
        const distance = dual > 0 ? aboveLower : aboveUpper;
        this.dual.add(0, dual, bound);
        this.slackness += dual * distance;
        this.hiddenGain += abs(dual) * max(0, abs(distance) - ROUNDING * terms);
        this.gapTerms += abs(dual) * terms;
      } else {
        this.noteStrayDual(abs(dual), abs(dual), (abs(dual) * size) / this.unit);
        this.hiddenGain += abs(dual * sums.value[k]);
      }
    }
  }

  private tallyCones(gradients: Sums): void {
    const cones = this.data.cones;
    const w = this.point.w;
    const values = this.cones;
    const slackness = new Sums(1, true);
    slackness.value[0] = this.slackness;
    this.dual.addWeighted(-1, w, values);
    slackness.addWeighted(1, w, values.addProduct(cones.F, this.point.x));
    gradients.addTransposedProduct(cones.F, w);
    const sizes = sizeRows(cones.F, null);
    for (let e = 0; e < w.length; e++) sizes[e] = values.terms[e] + min(1, sizes[e]);
    const primal = new ConeErrors(cones, values.value, values.low, sizes);
    const duals = new Sums(w.length, false).addVector(w);
    const dual = new ConeErrors(cones, w, duals.low, duals.terms);
    let violations = 0.0;
    for (let k = 0, e = 0; k < cones.sizes.length; k++) {
      let product = 0.0;
      let terms = 0.0;
      for (const end = e + cones.sizes[k]; e < end; e++) {
        product += w[e] * values.value[e];
        terms += abs(w[e]) * values.terms[e];
        this.largestValue = worse(this.largestValue, abs(values.value[e]));
      }
      const distance = primal.distance[k];
      const excess = max(0, primal.entrywise[k] - ROUNDING);
      const dualExcess = dual.entrywise[k] <= ROUNDING ? 0 : dual.distance[k];
      this.noteViolation(
        distance,
        excess === 0 ? 0 : distance,
        excess,
        min(excess / OFFSET_SHARE, max(excess, distance)),
      );
      this.noteStrayDual(dual.distance[k], dualExcess, dualExcess / (this.unit + dual.norm[k]));
      this.hiddenGain += max(0, abs(product) - ROUNDING * terms) + dualExcess * primal.norm[k];
      this.gapTerms += terms;
      violations += distance * dual.norm[k];
    }
    // A point outside its cone can be orthogonal to its dual, so its violation counts beside the slackness.
    this.slackness = max(abs(slackness.value[0] + slackness.low[0]), violations);
  }

  /**
   * The dual objective bounds the optimum only if each reduced cost is charged for how far its variable can move
   * (Neumaier and Shcherbina, 2004; Jansson, 2004). A charge above `negligible`, as any is towards a missing bound, leaves
   * a slope, which is measured against the variable's own cost and not against the penalties that may be among its terms.
   */
  private tallyStationarity(qx: Sums, rows: Sums, negligible: f64): void {
    const Q = this.data.Q;
    const isCoupled = newFloats(Q.columns);
    const floor = COST_FLOOR * max(this.unit, leastCost(this.data.c));
    for (let j = 0, isFull = false; j < Q.columns; j++) {
      const first = Q.start[j];
      for (let p = first; p < Q.start[j + 1] && !isFull; p++)
        if (Q.index[p] !== j) isCoupled[j] = isCoupled[Q.index[p]] = 1;
      // A full column couples all the variables after it.
      if (Q.start[j + 1] - first === Q.columns - j) isFull = true;
      const curvature = isCoupled[j] === 0 && first < Q.start[j + 1] ? abs(Q.value[first]) : 0;
      const x = this.point.x[j];
      const z = this.point.z[j];
      const c = this.data.c[j];
      const reducedCost = qx.value[j] + c - rows.value[j] + (qx.low[j] - rows.low[j]);
      const terms = qx.terms[j] + abs(c) + rows.terms[j] + abs(z);
      this.stationaritySize = worse(
        worse(worse(worse(this.stationaritySize, abs(qx.value[j])), abs(c)), abs(rows.value[j])),
        abs(z),
      );
      this.dualError = worse(this.dualError, abs(reducedCost - z));
      this.gapTerms += abs(x) * terms;
      const bound = reducedCost > 0 ? this.data.lower[j] : this.data.upper[j];
      const isOpen = c !== 0 && curvature === 0 && abs(bound) >= INFINITE_BOUND;
      if (isOpen) this.openSlope = worse(this.openSlope, abs(reducedCost) / (floor + abs(c)));
      const excess = abs(reducedCost - z) - ROUNDING * terms;
      if (excess <= 0) continue;
      this.excessDualError = worse(this.excessDualError, excess);
      this.entrywiseError = worse(this.entrywiseError, excess / (this.unit + terms));
      const slope = reducedCost * z > 0 ? excess : max(0, abs(reducedCost) - ROUNDING * terms);
      if (slope === 0) continue;
      const charge = min(slope * abs(x - bound), curvature > 0 ? (0.5 * slope * slope) / curvature : Infinity);
      this.hiddenGain += charge <= negligible ? charge : slope * abs(x);
      if (charge <= negligible) continue;
      this.slope = worse(this.slope, slope / (floor + (c === 0 ? COSTLESS_SHARE * terms : abs(c))));
    }
  }

  private noteViolation(violation: f64, excess: f64, entrywise: f64, strict: f64): void {
    this.violation = worse(this.violation, violation);
    this.excessViolation = worse(this.excessViolation, excess);
    this.entrywiseViolation = worse(this.entrywiseViolation, entrywise);
    this.strictViolation = worse(this.strictViolation, strict);
  }

  /** One that has no bound to rest on, or lies outside its cone. */
  private noteStrayDual(error: f64, excess: f64, slope: f64): void {
    this.dualError = worse(this.dualError, error);
    this.excessDualError = worse(this.excessDualError, excess);
    this.slope = worse(this.slope, slope);
  }
}
