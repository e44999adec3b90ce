import { Factor, Lane } from "../factor";

const LEAST_REPLACEMENT = 1e-8;
/** A pivot below this share of what was subtracted from it is only rounding error. */
const NOISE = 4e-15;

/** Stores the pivot of column j and returns its inverse. `mass` sums the magnitudes of its updates. */
export function acceptPivot(factor: Factor, lane: Lane, j: i32, computed: f64, mass: f64): f64 {
  const sign = select<f64>(1, -1, factor.order[j] < factor.positives);
  const floor = factor.floorPivots ? NOISE * mass : 0;
  const pivot = sign * computed > floor ? computed : replacePivot(lane, j, sign, computed, floor);
  const inverse = 1 / pivot;
  factor.pivots[j] = pivot;
  factor.inverses[j] = inverse;
  return inverse;
}

/** The rule for a pivot that is of the wrong sign, NaN, or not above its floor. */
export function replacePivot(lane: Lane, j: i32, sign: f64, computed: f64, floor: f64): f64 {
  if (!(sign * computed > 0)) {
    lane.wrong[0] += 1;
    lane.wrong[1] = min(lane.wrong[1], j);
  }
  const least = floor > 0 ? floor : LEAST_REPLACEMENT;
  return sign * select(abs(computed), least, abs(computed) > least);
}
