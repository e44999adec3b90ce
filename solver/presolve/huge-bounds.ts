import { INFINITE_BOUND } from "../model/problem.js";
import type { Reduction } from "./reduction.js";

function clear(lower: Float64Array, upper: Float64Array): void {
  for (let k = 0; k < lower.length; k++) {
    if (lower[k] <= -INFINITE_BOUND) lower[k] = Number.NEGATIVE_INFINITY;
    if (upper[k] >= INFINITE_BOUND) upper[k] = Number.POSITIVE_INFINITY;
  }
}

/** Bounds so large that they mean infinity. Their duals are zero, so there is nothing to undo. */
export function dropHugeBounds(reduction: Reduction): void {
  clear(reduction.lower, reduction.upper);
  clear(reduction.rowLower, reduction.rowUpper);
}
