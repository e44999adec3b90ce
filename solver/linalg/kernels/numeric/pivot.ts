import { Factor, Scratch } from "../factor";

const LEAST_REPLACEMENT = 1e-8;
/** A pivot below this share of what was subtracted from it is only rounding error. */
const NOISE = 4e-15;

/** Stores the pivot of column j and returns its inverse. `mass` sums the magnitudes of its updates. */
// @inline
export function acceptPivot(factor: Factor, scratch: Scratch, j: i32, computed: f64, mass: f64): f64 {
  const sign = factor.signs[factor.order[j]] as f64;
  const floor = factor.floorsPivots ? NOISE * mass : 0;
  const pivot = sign * computed > floor ? computed : replacePivot(scratch, j, sign, computed, floor);
  const inverse = 1 / pivot;
  factor.pivots[j] = pivot;
  factor.inverses[j] = inverse;
  return inverse;
}

/** The rule for a pivot that is of the wrong sign, NaN, or not above its floor. */
function replacePivot(scratch: Scratch, j: i32, sign: f64, computed: f64, floor: f64): f64 {
  if (!(sign * computed > 0)) scratch.firstWrong = scratch.wrongPivots++ > 0 ? min(scratch.firstWrong, j) : j;
  const least = floor > 0 ? floor : LEAST_REPLACEMENT;
  return sign * select(abs(computed), least, abs(computed) > least);
}
