import { INFINITE_BOUND } from "../model/problem.js";
import type { Reduction } from "./reduction.js";

/** Bounds so large that they mean infinity. Their duals are zero, so there is nothing to undo. */
export function dropHugeBounds({ kernels, remainder: { lower, upper, rowLower, rowUpper } }: Reduction): void {
  kernels.clearHuge(lower.length, lower, upper, INFINITE_BOUND);
  kernels.clearHuge(rowLower.length, rowLower, rowUpper, INFINITE_BOUND);
}
