// Two proofs that accepted wrong curvature cannot change an answer. They spare most problems the probe's solves.
import type { Workspace } from "../linalg/workspace.js";
import { OBJECTIVE } from "../model/builder.js";
import type { Vectors } from "../model/vectors.js";
import type { DoubtfulForm } from "./check.js";
import type { Form } from "./form.js";
import type { Ranges } from "./ranges.js";
import { ScaledForms } from "./scaled-forms.js";

/** A square raised this many times over no longer matters, and the cap keeps a fixed variable's finite. */
const MOST_RAISED = 1e6;

/** How much a form counts in the Lagrangian. */
export function weightOf({ row }: Form, y: ArrayLike<number>): number {
  return row === OBJECTIVE ? 1 : Math.abs(y[row]);
}

function reach({ lower, upper }: Ranges, x: Float64Array, j: number): number {
  return Math.max(upper[j] - x[j], x[j] - lower[j]);
}

/** The most that wrong curvature can take from the Lagrangian, anywhere within the ranges. */
export function mostAtStake(doubtful: readonly DoubtfulForm[], { x, y }: Vectors, ranges: Ranges): number {
  let most = 0;
  for (const { form, squares } of doubtful) {
    const weight = weightOf(form, y);
    if (weight > 0) for (const [j, square] of squares) most += 0.5 * weight * square * reach(ranges, x, j) ** 2;
  }
  return most;
}

/**
 * Whether the duals of the bounds outweigh the wrong curvature. Leaving a bound by d costs |z|·d, which is at least
 * |z|·d² / reach. If the Lagrangian is convex with those squares added, the optimum is a global one.
 */
export function isHeldByBounds(
  doubtful: readonly DoubtfulForm[],
  { x, y, z }: Vectors,
  ranges: Ranges,
  workspace: Workspace,
): boolean {
  if (doubtful.some(({ flat }) => flat)) return false;
  const active = doubtful.map(({ form }) => form).filter((form) => weightOf(form, y) > 0);
  const raised = active.map((form): Form => {
    const [i, j] = [form.i.subarray(form.from, form.to), form.j.subarray(form.from, form.to)];
    const value = form.value.slice(form.from, form.to);
    const share = 2 / (active.length * weightOf(form, y));
    for (let p = 0; p < value.length; p++) {
      if (i[p] !== j[p]) continue;
      const distance = reach(ranges, x, j[p]);
      const square = distance > 0 ? (share * Math.abs(z[j[p]])) / distance : Infinity;
      value[p] += form.sign * Math.min(square, MOST_RAISED * Math.abs(value[p]));
    }
    return { ...form, i, j, value, from: 0, to: value.length };
  });
  const context = { workspace, threads: 1, position: new Int32Array(x.length) };
  return raised.length === 0 || ScaledForms.with(raised, context, (matrix) => matrix.isAbove(0));
}
