import { Floats } from "../../linalg/kernels/arrays";
import { Sums } from "./products";
import { Total } from "./slots";

// `max` passes on a NaN, so a figure that is not a number always reaches the checks.

/** An equation whose terms are all far below a typical cost is held to this share of one. */
const SMALL_COST: f64 = 1e-3;

/** The variables or the rows: their values, duals in the problem's own sense, and bounds. */
@unmanaged
export class Entries {
  count!: i32;
  value!: Floats;
  dual!: Floats;
  lower!: Floats;
  upper!: Floats;
}

/** Neumaier (1974). */
function addCompensated(totals: Floats, at: i32, term: f64): void {
  const total = totals[at];
  const next = total + term;
  totals[at + 1] += abs(total) >= abs(term) ? total - next + term : term - next + total;
  totals[at] = next;
}

function raise(totals: Floats, at: i32, value: f64): void {
  if (!(value <= totals[at])) totals[at] = max(totals[at], value);
}

/** An entry's own size is its terms, plus its coefficients' size up to 1. Bounds from `infinite` up are missing. */
export function tallyBounds(
  entries: Entries,
  terms: Floats,
  coefficients: Floats,
  sign: f64,
  infinite: f64,
  totals: Floats,
): void {
  for (let k = 0; k < entries.count; k++) {
    const value = entries.value[k];
    const dual = sign * entries.dual[k];
    if (!(value >= entries.lower[k] && value <= entries.upper[k])) {
      const violation = max(entries.lower[k] - value, value - entries.upper[k]);
      const least = coefficients[k] === 0 ? 1 : min(1, coefficients[k]);
      raise(totals, Total.Violation, violation);
      raise(totals, Total.EntrywiseViolation, violation / (least + abs(terms[k])));
    }
    raise(totals, Total.LargestValue, abs(value));
    if (dual === 0) continue;
    const bound = dual > 0 ? entries.lower[k] : entries.upper[k];
    if (abs(bound) < infinite) {
      addCompensated(totals, Total.Worth, dual * bound);
      totals[Total.Slackness] += abs(dual * (value - bound));
    } else {
      raise(totals, Total.DualOnMissingBound, abs(dual));
      totals[Total.Slackness] += abs(dual * value);
    }
  }
}

export function sumObjective(variables: Entries, c: Floats, qx: Sums, totals: Floats): void {
  for (let j = 0; j < variables.count; j++) {
    addCompensated(totals, Total.Linear, c[j] * variables.value[j]);
    addCompensated(totals, Total.Curved, 0.5 * qx.value[j] * variables.value[j]);
  }
}

/** `unit` is the size of a typical cost. A dual can take up an error if its slackness is then `negligible`. */
export function tallyStationarity(
  variables: Entries,
  c: Floats,
  qx: Sums,
  pull: Sums,
  sign: f64,
  unit: f64,
  negligible: f64,
  totals: Floats,
): void {
  for (let j = 0; j < variables.count; j++) {
    const x = variables.value[j];
    const z = variables.dual[j];
    const exactDual = qx.value[j] + c[j] - pull.value[j];
    const error = abs(exactDual - z);
    const terms = qx.terms[j] + abs(c[j]) + pull.terms[j] + abs(z);
    raise(totals, Total.StationaritySize, max(max(abs(qx.value[j]), abs(c[j])), max(abs(pull.value[j]), abs(z))));
    totals[Total.EffectOfTerms] += abs(x) * terms;
    if (error === 0) continue;
    totals[Total.Effect] += abs(x) * error;
    raise(totals, Total.StationarityError, error);
    raise(totals, Total.EntrywiseError, error / (unit + terms));
    const slackness = exactDual * (x - (sign * exactDual > 0 ? variables.lower[j] : variables.upper[j]));
    if (abs(slackness) > negligible) raise(totals, Total.StubbornError, error / (SMALL_COST * unit + terms));
  }
}
