import { Measures } from "../../cones/kernels/measures";
import { Model, Point } from "../../kkt/kernels/model";
import { larger, largerOf, maskFor, sumOf } from "../../kkt/kernels/pairs";

/** Follows `evaluate`, and starts the measures afresh. */
export function measureVariables(model: Model, point: Point, measures: Measures): void {
  const zero = f64x2.splat(0);
  let linear = zero;
  let quadratic = zero;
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
    const qx = v128.and(mask, point.quadratic.pair(j));
    const rows = v128.and(mask, point.residual.pair(j));
    const cost = model.cost.pair(j);
    const unit = model.unit.pair(j);
    const perUnit = f64x2.div(f64x2.splat(1), unit);
    const error = f64x2.sub(f64x2.add(f64x2.add(qx, cost), rows), z);
    const size = f64x2.pmax(f64x2.pmax(f64x2.abs(qx), f64x2.abs(cost)), f64x2.pmax(f64x2.abs(rows), f64x2.abs(z)));
    point.residual.setPair(j, error);
    linear = f64x2.add(linear, f64x2.mul(cost, x));
    quadratic = f64x2.add(quadratic, f64x2.mul(qx, x));
    gap = f64x2.add(gap, f64x2.mul(error, x));
    effect = f64x2.add(effect, f64x2.abs(f64x2.mul(error, x)));
    sumOfValues = f64x2.add(sumOfValues, f64x2.abs(x));
    dual = f64x2.pmax(dual, f64x2.abs(error));
    statedDual = f64x2.pmax(statedDual, f64x2.mul(f64x2.abs(error), perUnit));
    dualSize = f64x2.pmax(dualSize, size);
    statedDualSize = f64x2.pmax(statedDualSize, f64x2.mul(size, perUnit));
    primalSize = f64x2.pmax(primalSize, f64x2.abs(x));
    statedPrimalSize = f64x2.pmax(statedPrimalSize, f64x2.mul(f64x2.abs(x), unit));
    farkas = f64x2.pmax(farkas, f64x2.abs(f64x2.sub(rows, z)));
  }
  measures.objective = sumOf(linear) + 0.5 * sumOf(quadratic);
  measures.linearCost = sumOf(linear);
  measures.complementarity = 0;
  measures.residualGap = sumOf(gap);
  measures.residualEffect = sumOf(effect);
  measures.sumOfValues = sumOf(sumOfValues);
  measures.dual = largerOf(dual);
  measures.statedDual = largerOf(statedDual);
  measures.dualSize = largerOf(dualSize);
  measures.statedDualSize = largerOf(statedDualSize);
  measures.primalSize = largerOf(primalSize);
  measures.statedPrimalSize = largerOf(statedPrimalSize);
  measures.farkasError = largerOf(farkas);
}

/** Follows measureVariables. Only equality rows have an error of their own. */
export function measureRows(model: Model, point: Point, measures: Measures): void {
  let gap = 0.0;
  let effect = 0.0;
  measures.farkasObjective = measures.sumOfDuals = measures.primal = measures.statedPrimal = 0;
  for (let e = model.variables, size = model.size; e < size; e++) {
    const y = point.dual[e];
    measures.farkasObjective += y * point.quadratic[e];
    measures.statedPrimalSize = larger(measures.statedPrimalSize, abs(point.value[e]) * model.unit[e]);
    point.residual[e] = 0;
    if (model.lower[e] !== model.upper[e]) continue;
    const error = point.value[e] - model.lower[e];
    point.residual[e] = error;
    gap += y * error;
    effect += abs(y * error);
    measures.farkasObjective += y * model.lower[e];
    measures.sumOfDuals += abs(y);
    measures.primal = larger(measures.primal, abs(error));
    measures.statedPrimal = larger(measures.statedPrimal, abs(error) * model.unit[e]);
  }
  measures.residualGap += gap;
  measures.residualEffect += effect;
}
