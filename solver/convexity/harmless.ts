// Two proofs that accepted wrong curvature cannot change an answer. They spare most problems the probe's solves.
import { transpose } from "../linalg/sparse.js";
import type { Workspace } from "../linalg/workspace.js";
import type { Problem } from "../model/problem.js";
import type { Vectors } from "../model/vectors.js";
import { type DoubtfulForm, type Form, weightOf } from "./form.js";
import { withScaledForms } from "./scaled-forms.js";

/** A square raised this many times over no longer matters, and the cap keeps a fixed variable's finite. */
const MOST_RAISED = 1e6;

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

function farthest({ lower, upper }: Ranges, x: Float64Array, j: number): number {
  return Math.max(upper[j] - x[j], x[j] - lower[j]);
}

/** The most that wrong curvature can take from the Lagrangian, anywhere within the ranges. */
export function mostAtStake(doubtful: readonly DoubtfulForm[], { x, y }: Vectors, ranges: Ranges): number {
  let most = 0;
  for (const { form, squares } of doubtful) {
    const weight = weightOf(form, y);
    if (weight > 0) for (const [j, square] of squares) most += 0.5 * weight * square * farthest(ranges, x, j) ** 2;
  }
  return most;
}

/**
 * Whether the duals of the bounds outweigh the wrong curvature. Leaving a bound by d costs |z|·d, which is at least
 * |z|·d² / D, if it can go no further than D. If the Lagrangian is convex with those squares added, the optimum is a global one.
 */
export function isHeldByBounds(
  doubtful: readonly DoubtfulForm[],
  { x, y, z }: Vectors,
  ranges: Ranges,
  workspace: Workspace,
): boolean {
  const active = doubtful.map(({ form }) => form).filter((form) => weightOf(form, y) > 0);
  const raised = active.map((form): Form => {
    const { i, j } = form;
    const value = form.value.slice();
    const share = 2 / (active.length * weightOf(form, y));
    for (let p = 0; p < value.length; p++) {
      if (i[p] !== j[p]) continue;
      const distance = farthest(ranges, x, j[p]);
      const square = distance > 0 ? (share * Math.abs(z[j[p]])) / distance : Infinity;
      value[p] += form.sign * Math.min(square, MOST_RAISED * Math.abs(value[p]));
    }
    return { ...form, value };
  });
  const context = { workspace, threads: 1, column: new Int32Array(x.length) };
  return withScaledForms(raised, context, (matrix) => matrix.isAbove(0));
}
