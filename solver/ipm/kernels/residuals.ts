import { Floats } from "../../linalg/kernels/arrays";
import { Model, Point, Residuals, Sides } from "./records";
import { larger } from "./scalar";
import { Measure } from "./slots";

/** Sets the rows' values, Qx, and in residuals.entry the rows' pull on each variable, Σ yᵢ(aᵢ + Qᵢx). */
export function multiplyOut(model: Model, point: Point, residuals: Residuals): void {
  const n = model.variables;
  const index = model.index;
  const coefficient = model.coefficient;
  const value = point.value;
  const dual = point.dual;
  const quadratic = residuals.quadratic;
  const pull = residuals.entry;
  memory.fill(changetype<usize>(quadratic), 0, (model.size as usize) << 3);
  memory.fill(changetype<usize>(value.from(n)), 0, ((model.size - n) as usize) << 3);
  for (let j = 0, p = 0; j < n; j++) {
    const x = value[j];
    let sum = model.diagonal[j] * x;
    for (const split = model.split[j]; p < split; p++) {
      sum += coefficient[p] * value[index[p]];
      quadratic[index[p]] += coefficient[p] * x;
    }
    quadratic[j] += sum;
    sum = 0;
    for (const end = model.start[j + 1]; p < end; p++) {
      sum += coefficient[p] * dual[index[p]];
      value[index[p]] += coefficient[p] * x;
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
  let linear = 0.0;
  let curved = 0.0;
  let gap = 0.0;
  let effect = 0.0;
  let sumOfValues = 0.0;
  let dual = 0.0;
  let statedDual = 0.0;
  let dualSize = 0.0;
  let statedDualSize = 0.0;
  let primalSize = 0.0;
  let statedPrimalSize = 0.0;
  let farkas = 0.0;
  const entry = residuals.entry;
  for (let j = 0, n = model.variables; j < n; j++) {
    const x = point.value[j];
    const z = point.dual[j];
    const cost = model.cost[j];
    const qx = residuals.quadratic[j];
    const pull = entry[j];
    const unit = model.unit[j];
    const error = qx + cost - pull - z;
    const size = larger(larger(abs(qx), abs(cost)), larger(abs(pull), abs(z)));
    entry[j] = error;
    linear += cost * x;
    curved += qx * x;
    gap += error * x;
    effect += abs(error * x);
    sumOfValues += abs(x);
    if (abs(error) > dual) dual = abs(error);
    if (abs(error) > statedDual * unit) statedDual = abs(error) / unit;
    if (size > dualSize) dualSize = size;
    if (size > statedDualSize * unit) statedDualSize = size / unit;
    if (abs(x) > primalSize) primalSize = abs(x);
    if (abs(x) * unit > statedPrimalSize) statedPrimalSize = abs(x) * unit;
    if (abs(pull + z) > farkas) farkas = abs(pull + z);
  }
  measures[Measure.Objective] = linear + 0.5 * curved;
  measures[Measure.LinearCost] = linear;
  measures[Measure.ResidualGap] = gap;
  measures[Measure.ResidualEffect] = effect;
  measures[Measure.SumOfValues] = sumOfValues;
  measures[Measure.Dual] = dual;
  measures[Measure.StatedDual] = statedDual;
  measures[Measure.DualSize] = dualSize;
  measures[Measure.StatedDualSize] = statedDualSize;
  measures[Measure.PrimalSize] = primalSize;
  measures[Measure.StatedPrimalSize] = statedPrimalSize;
  measures[Measure.FarkasError] = farkas;
}

/** Follows measureVariables: the equality rows, and then the sides. */
export function measureConstraints(
  model: Model,
  sides: Sides,
  point: Point,
  residuals: Residuals,
  measures: Floats,
): void {
  const value = point.value;
  const unit = model.unit;
  let gap = 0.0;
  let effect = 0.0;
  let worth = 0.0;
  let sumOfDuals = 0.0;
  let primal = 0.0;
  let statedPrimal = 0.0;
  let statedSize = measures[Measure.StatedPrimalSize];
  for (let e = model.variables, size = model.size; e < size; e++) {
    const y = point.dual[e];
    worth += y * residuals.quadratic[e];
    if (abs(value[e]) * unit[e] > statedSize) statedSize = abs(value[e]) * unit[e];
    residuals.entry[e] = 0;
    if (model.lower[e] !== model.upper[e]) continue;
    const error = value[e] - model.lower[e];
    residuals.entry[e] = error;
    gap += y * error;
    effect += abs(y * error);
    worth += y * model.lower[e];
    sumOfDuals += abs(y);
    if (abs(error) > primal) primal = abs(error);
    if (abs(error) * unit[e] > statedPrimal) statedPrimal = abs(error) * unit[e];
  }
  let complementarity = 0.0;
  for (let k = 0, count = sides.count; k < count; k++) {
    const e = sides.owner[k];
    const slack = point.slack[k];
    const multiplier = point.multiplier[k];
    let error = sides.sign[k] * value[e] - sides.bound[k] - slack;
    // An error in the last digits of the slack or the bound would never go away.
    if (abs(error) < 1e-15 * slack + 2.3e-16 * abs(sides.bound[k])) error = 0;
    residuals.side[k] = error;
    complementarity += slack * multiplier;
    gap += multiplier * error;
    effect += abs(multiplier * error);
    worth += multiplier * sides.bound[k];
    sumOfDuals += multiplier;
    if (abs(error) > primal) primal = abs(error);
    if (-(error + slack) * unit[e] > statedPrimal) statedPrimal = -(error + slack) * unit[e];
  }
  measures[Measure.ResidualGap] += gap;
  measures[Measure.ResidualEffect] += effect;
  measures[Measure.Complementarity] = complementarity;
  measures[Measure.FarkasWorth] = worth;
  measures[Measure.SumOfDuals] = sumOfDuals;
  measures[Measure.Primal] = primal;
  measures[Measure.StatedPrimal] = statedPrimal;
  measures[Measure.StatedPrimalSize] = statedSize;
}
