import { Floats } from "../../linalg/kernels/arrays";
import { productError, sumError } from "../../linalg/kernels/exact";
import { Model, Point } from "./model";
import { addMultiple, dot } from "./pairs";

/** A column of Q with more entries than this, and no gap between them, is taken as a dense vector. */
const DENSE_RUN = 6;

/** Sets the rows' values, the quadratic parts, and as each variable's residual −Σ yᵢ(aᵢ + Qᵢx). */
export function evaluate(model: Model, point: Point): void {
  const n = model.variables;
  const index = model.index;
  const coefficient = model.coefficient;
  const value = point.value;
  const dual = point.dual;
  const quadratic = point.quadratic;
  const residual = point.residual;
  quadratic.clear(model.size);
  value.from(n).clear(model.size - n);
  for (let j = 0, p = 0; j < n; j++) {
    const x = value[j];
    let sum = model.diagonal[j] * x;
    const split = model.split[j];
    if (split - p > DENSE_RUN && index[split - 1] - index[p] === split - 1 - p) {
      sum += dot(split - p, coefficient.from(p), value.from(index[p]));
      if (x !== 0) addMultiple(split - p, quadratic.from(index[p]), x, coefficient.from(p));
      p = split;
    }
    for (; p < split; p++) {
      const i = index[p];
      const entry = coefficient[p];
      sum += entry * value[i];
      quadratic[i] += entry * x;
    }
    quadratic[j] += sum;
    sum = 0;
    for (const end = model.start[j + 1]; p < end; p++) {
      const i = index[p];
      const entry = coefficient[p];
      sum -= entry * dual[i];
      value[i] += entry * x;
    }
    residual[j] = sum;
  }
  const terms = model.terms;
  for (let t = 0; t < terms.count; t++) {
    const i = terms.i[t];
    const j = terms.j[t];
    const row = terms.row[t];
    const term = terms.value[t] * value[i] * value[j];
    value[row] += term;
    quadratic[row] += term;
    residual[i] -= dual[row] * terms.value[t] * value[j];
    residual[j] -= dual[row] * terms.value[t] * value[i];
  }
}

function addProduct(high: Floats, low: Floats, at: i32, a: f64, b: f64): void {
  const product = a * b;
  const sum = high[at] + product;
  low[at] += sumError(high[at], product, sum) + productError(a, b, product);
  high[at] = sum;
}

function addTripleProduct(high: Floats, low: Floats, at: i32, a: f64, b: f64, c: f64): void {
  addProduct(high, low, at, a * b, c);
  low[at] += productError(a, b, a * b) * c;
}

/** In twice the precision, as `residual` + `quadratic`: each variable's reduced cost Qx + c − Σ yᵢ(aᵢ + Qᵢx), and each row's value. */
export function evaluateExactly(model: Model, point: Point): void {
  const high = point.residual;
  const low = point.quadratic;
  const value = point.value;
  const dual = point.dual;
  high.clear(model.size);
  low.clear(model.size);
  high.assign(model.cost);
  for (let j = 0, p = 0; j < model.variables; j++) {
    addProduct(high, low, j, model.diagonal[j], value[j]);
    for (const end = model.start[j + 1]; p < end; p++) {
      const i = model.index[p];
      addProduct(high, low, j, model.coefficient[p], i < model.variables ? value[i] : -dual[i]);
      addProduct(high, low, i, model.coefficient[p], value[j]);
    }
  }
  const terms = model.terms;
  for (let t = 0; t < terms.count; t++) {
    const i = terms.i[t];
    const j = terms.j[t];
    const row = terms.row[t];
    addTripleProduct(high, low, row, terms.value[t], value[i], value[j]);
    addTripleProduct(high, low, i, terms.value[t], -dual[row], value[j]);
    addTripleProduct(high, low, j, terms.value[t], -dual[row], value[i]);
  }
}
