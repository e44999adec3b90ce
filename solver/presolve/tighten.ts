import type { Remainder } from "./kernels.generated.js";
import { COINCIDENT, ROUNDING } from "./reduction.js";

/** The bounds of a variable or a row. */
interface Target {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly at: number;
  /** The size of the numbers that its bounds were computed from, beyond the bounds themselves. */
  readonly shiftSize: number;
}

type Tightening =
  | { readonly conflictWeight: number }
  /** Moves the target's dual to the row, if the bound that it rests on came from there. */
  | { readonly handBack: (duals: Float64Array, y: Float64Array) => void };

/** Moves the bounds of a row that is `ratio` times the target onto the target, and removes the row. */
export function tighten(
  remainder: Remainder,
  row: number,
  ratio: number,
  { lower, upper, at, shiftSize }: Target,
): Tightening {
  const low = (ratio > 0 ? remainder.rowLower[row] : remainder.rowUpper[row]) / ratio;
  const high = (ratio > 0 ? remainder.rowUpper[row] : remainder.rowLower[row]) / ratio;
  const carried = shiftSize + remainder.rowShiftSize[row] / Math.abs(ratio);
  if (low - upper[at] > ROUNDING * (carried + Math.abs(low))) return { conflictWeight: 1 / ratio };
  if (lower[at] - high > ROUNDING * (carried + Math.abs(high))) return { conflictWeight: -1 / ratio };

  const gaveLower = low > lower[at];
  const gaveUpper = high < upper[at];
  if (gaveLower) lower[at] = Math.min(low, upper[at]);
  if (gaveUpper) upper[at] = Math.max(high, lower[at]);
  // Bounds that rounding alone keeps apart would leave the method no room between them.
  if ((gaveLower || gaveUpper) && upper[at] - lower[at] < COINCIDENT * (carried + Math.abs(lower[at]))) {
    if (gaveLower) lower[at] = upper[at];
    else upper[at] = lower[at];
  }
  remainder.rowRemoved[row] = 1;
  return {
    handBack: (duals, y) => {
      if (!(duals[at] > 0 ? gaveLower : duals[at] < 0 && gaveUpper)) return;
      y[row] = duals[at] / ratio;
      duals[at] = 0;
    },
  };
}
