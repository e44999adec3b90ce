import { Reduction } from "./reduction";
import { Step } from "./trail";

/** A variable whose bounds meet becomes a constant. Its dual, of either sign, is whatever makes it stationary. */
export function removeFixedVariables(reduction: Reduction): void {
  for (let j = 0; j < reduction.n; j++) {
    if (reduction.lower[j] === reduction.upper[j] && reduction.place[j] >= 0) fixAt(reduction, j, reduction.lower[j]);
  }
}

/** Strictly within its bounds, a variable's dual stays zero. */
export function fixAt(reduction: Reduction, j: i32, value: f64): void {
  const isLower = value === reduction.lower[j];
  const isUpper = value === reduction.upper[j];
  if (isLower || isUpper) reduction.record(Step.Fixed, j, 0, i32(isLower) - i32(isUpper));
  reduction.removeVariable(j, value);
}
