import { transpose } from "../linalg/sparse.js";
import type { Problem } from "../model/problem.js";

export interface Ranges {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The variables' bounds, tightened by what each linear row implies on its own, as a budget caps long-only weights. */
export function impliedRanges(problem: Problem): Ranges {
  const { rowQ, rowLower, rowUpper } = problem;
  const { start, index, value } = transpose(problem.A);
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  const tighten = (row: number, sign: number, bound: number): void => {
    const least = (p: number): number => sign * value[p] * (sign * value[p] > 0 ? lower : upper)[index[p]];
    let room = bound;
    for (let p = start[row]; p < start[row + 1]; p++) room -= least(p);
    if (!(room >= 0 && room < Infinity)) return;
    for (let p = start[row]; p < start[row + 1]; p++) {
      const [j, coefficient] = [index[p], sign * value[p]];
      if (coefficient > 0) upper[j] = Math.min(upper[j], lower[j] + room / coefficient);
      else lower[j] = Math.max(lower[j], upper[j] + room / coefficient);
    }
  };
  for (let row = 0; row < rowLower.length; row++) {
    if (rowQ.start[row] < rowQ.start[row + 1]) continue;
    tighten(row, 1, rowUpper[row]);
    tighten(row, -1, -rowLower[row]);
  }
  return { lower, upper };
}
