import { Factor, Lane } from "../factor";

const LEAST_REPLACEMENT = 1e-8;

/** Stores the pivot of column j and returns its inverse. */
export function acceptPivot(factor: Factor, lane: Lane, j: i32, computed: f64): f64 {
  const sign = select<f64>(1, -1, factor.order[j] < factor.positives);
  const pivot = sign * computed > 0 ? computed : replacePivot(lane, j, sign, computed);
  const inverse = 1 / pivot;
  factor.pivots[j] = pivot;
  factor.inverses[j] = inverse;
  return inverse;
}

/** The rule for a pivot that is of the wrong sign, zero or NaN. */
export function replacePivot(lane: Lane, j: i32, sign: f64, computed: f64): f64 {
  lane.wrong[0] += 1;
  lane.wrong[1] = min(lane.wrong[1], j);
  return sign * (abs(computed) > LEAST_REPLACEMENT ? abs(computed) : LEAST_REPLACEMENT);
}
