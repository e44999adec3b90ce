import { Floats } from "../../linalg/kernels/arrays";
import { clear, gatherPair, largerOf, maskFor, sumOf } from "./pairs";
import { Model, Point, Residuals, Sides } from "./records";
import { larger } from "./scalar";
import { Measure } from "./slots";

/** Sets the rows' values, Qx, and in residuals.entry the rows' pull on each variable, Σ yᵢ(aᵢ + Qᵢx). */
export function multiplyOut(model: Model, point: Point, residuals: Residuals): void {
  const n = model.variables;
  const start = model.start;
  const splits = model.split;
  const index = model.index;
  const coefficient = model.coefficient;
  const diagonal = model.diagonal;
  const value = point.value;
  const dual = point.dual;
  const quadratic = residuals.quadratic;
  const pull = residuals.entry;
  clear(quadratic, model.size);
  clear(value.from(n), model.size - n);
  for (let j = 0, p = 0; j < n; j++) {
    const x = value[j];
    let sum = diagonal[j] * x;
    for (const split = splits[j]; p < split; p++) {
      const i = index[p];
      const entry = coefficient[p];
      sum += entry * value[i];
      quadratic[i] += entry * x;
    }
    quadratic[j] += sum;
    sum = 0;
    for (const end = start[j + 1]; p < end; p++) {
      const i = index[p];
      const entry = coefficient[p];
      sum += entry * dual[i];
      value[i] += entry * x;
    }
    pull[j] = sum;
  }
  const terms = model.terms;
  for (let t = 0; t < terms.count; t++) {
    const i = terms.i[t];
    const j = terms.j[t];
    const row = terms.row[t];
    const term = terms.value[t] * value[i] * value[j];
    value[row] += term;
    quadratic[row] += term;
    pull[i] += dual[row] * terms.value[t] * value[j];
    pull[j] += dual[row] * terms.value[t] * value[i];
  }
}

/** Follows multiplyOut, and starts the measures afresh. */
export function measureVariables(model: Model, point: Point, residuals: Residuals, measures: Floats): void {
  const zero = f64x2.splat(0);
  let linear = zero;
  let curved = zero;
  let gap = zero;
  let effect = zero;
  let sumOfValues = zero;
  let dual = zero;
  let statedDual = zero;
  let dualSize = zero;
  let statedDualSize = zero;
  let primalSize = zero;
  let statedPrimalSize = zero;
  let farkas = zero;
  for (let j = 0, n = model.variables; j < n; j += 2) {
    const mask = maskFor(n - j);
    const x = v128.and(mask, point.value.pair(j));
    const z = v128.and(mask, point.dual.pair(j));
    const qx = v128.and(mask, residuals.quadratic.pair(j));
    const pull = v128.and(mask, residuals.entry.pair(j));
    const cost = model.cost.pair(j);
    const unit = model.unit.pair(j);
    const perUnit = f64x2.div(f64x2.splat(1), unit);
    const error = f64x2.sub(f64x2.sub(f64x2.add(qx, cost), pull), z);
    const size = f64x2.pmax(f64x2.pmax(f64x2.abs(qx), f64x2.abs(cost)), f64x2.pmax(f64x2.abs(pull), f64x2.abs(z)));
    residuals.entry.setPair(j, error);
    linear = f64x2.add(linear, f64x2.mul(cost, x));
    curved = f64x2.add(curved, f64x2.mul(qx, x));
    gap = f64x2.add(gap, f64x2.mul(error, x));
    effect = f64x2.add(effect, f64x2.abs(f64x2.mul(error, x)));
    sumOfValues = f64x2.add(sumOfValues, f64x2.abs(x));
    dual = f64x2.pmax(dual, f64x2.abs(error));
    statedDual = f64x2.pmax(statedDual, f64x2.mul(f64x2.abs(error), perUnit));
    dualSize = f64x2.pmax(dualSize, size);
    statedDualSize = f64x2.pmax(statedDualSize, f64x2.mul(size, perUnit));
    primalSize = f64x2.pmax(primalSize, f64x2.abs(x));
    statedPrimalSize = f64x2.pmax(statedPrimalSize, f64x2.mul(f64x2.abs(x), unit));
    farkas = f64x2.pmax(farkas, f64x2.abs(f64x2.add(pull, z)));
  }
  measures[Measure.Objective] = sumOf(linear) + 0.5 * sumOf(curved);
  measures[Measure.LinearCost] = sumOf(linear);
  measures[Measure.ResidualGap] = sumOf(gap);
  measures[Measure.ResidualEffect] = measures[Measure.DualEffect] = sumOf(effect);
  measures[Measure.SumOfValues] = sumOf(sumOfValues);
  measures[Measure.Dual] = largerOf(dual);
  measures[Measure.StatedDual] = largerOf(statedDual);
  measures[Measure.DualSize] = largerOf(dualSize);
  measures[Measure.StatedDualSize] = largerOf(statedDualSize);
  measures[Measure.PrimalSize] = largerOf(primalSize);
  measures[Measure.StatedPrimalSize] = largerOf(statedPrimalSize);
  measures[Measure.FarkasError] = largerOf(farkas);
}

/** Follows measureVariables. Only equality rows have an error of their own. */
export function measureRows(model: Model, point: Point, residuals: Residuals, measures: Floats): void {
  const value = point.value;
  const dual = point.dual;
  const lower = model.lower;
  const upper = model.upper;
  const units = model.unit;
  const entry = residuals.entry;
  const quadratic = residuals.quadratic;
  let gap = 0.0;
  let effect = 0.0;
  let worth = 0.0;
  let sumOfDuals = 0.0;
  let primal = 0.0;
  let statedPrimal = 0.0;
  let statedSize = measures[Measure.StatedPrimalSize];
  for (let e = model.variables, size = model.size; e < size; e++) {
    const y = dual[e];
    const unit = units[e];
    worth += y * quadratic[e];
    if (abs(value[e]) * unit > statedSize) statedSize = abs(value[e]) * unit;
    entry[e] = 0;
    if (lower[e] !== upper[e]) continue;
    const error = value[e] - lower[e];
    entry[e] = error;
    gap += y * error;
    effect += abs(y * error);
    worth += y * lower[e];
    sumOfDuals += abs(y);
    if (abs(error) > primal) primal = abs(error);
    if (abs(error) * unit > statedPrimal) statedPrimal = abs(error) * unit;
  }
  measures[Measure.ResidualGap] += gap;
  measures[Measure.ResidualEffect] += effect;
  measures[Measure.FarkasWorth] = worth;
  measures[Measure.SumOfDuals] = sumOfDuals;
  measures[Measure.Primal] = primal;
  measures[Measure.StatedPrimal] = statedPrimal;
  measures[Measure.StatedPrimalSize] = statedSize;
}

/** Follows measureRows. */
export function measureSides(model: Model, sides: Sides, point: Point, residuals: Residuals, measures: Floats): void {
  const zero = f64x2.splat(0);
  let complementarity = zero;
  let gap = zero;
  let effect = zero;
  let worth = zero;
  let sumOfDuals = zero;
  let primal = zero;
  let statedPrimal = zero;
  for (let k = 0, count = sides.count; k < count; k += 2) {
    const slack = point.slack.pair(k);
    const multiplier = point.multiplier.pair(k);
    const bound = sides.bound.pair(k);
    const room = f64x2.sub(f64x2.mul(sides.sign.pair(k), gatherPair(point.value, sides.owner, k)), bound);
    // An error in the last digits of the slack or the bound would never go away.
    const digits = f64x2.add(f64x2.mul(f64x2.splat(1e-15), slack), f64x2.mul(f64x2.splat(2.3e-16), f64x2.abs(bound)));
    const error = v128.andnot(f64x2.sub(room, slack), f64x2.lt(f64x2.abs(f64x2.sub(room, slack)), digits));
    const violation = f64x2.neg(f64x2.add(error, slack));
    residuals.side.setPair(k, error);
    complementarity = f64x2.add(complementarity, f64x2.mul(slack, multiplier));
    gap = f64x2.add(gap, f64x2.mul(multiplier, error));
    effect = f64x2.add(effect, f64x2.abs(f64x2.mul(multiplier, error)));
    worth = f64x2.add(worth, f64x2.mul(multiplier, bound));
    sumOfDuals = f64x2.add(sumOfDuals, multiplier);
    primal = f64x2.pmax(primal, f64x2.abs(error));
    statedPrimal = f64x2.pmax(statedPrimal, f64x2.mul(violation, gatherPair(model.unit, sides.owner, k)));
  }
  measures[Measure.Complementarity] = sumOf(complementarity);
  measures[Measure.ResidualGap] += sumOf(gap);
  measures[Measure.ResidualEffect] += sumOf(effect);
  measures[Measure.FarkasWorth] += sumOf(worth);
  measures[Measure.SumOfDuals] += sumOf(sumOfDuals);
  measures[Measure.Primal] = larger(measures[Measure.Primal], largerOf(primal));
  measures[Measure.StatedPrimal] = larger(measures[Measure.StatedPrimal], largerOf(statedPrimal));
}
