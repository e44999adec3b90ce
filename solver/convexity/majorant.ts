import { fromTriplets } from "../linalg/sparse.js";
import { OBJECTIVE } from "../model/builder.js";
import type { Problem } from "../model/problem.js";
import type { DoubtfulForm } from "./check.js";

/** Keeps the shifted forms clear of the convexity check's rounding. */
const MARGIN = 1.25;

/**
 * The problem with ½·shift·Σ Qⱼⱼ(xⱼ - centreⱼ)² added to each doubtful form. It is convex, agrees with the stated problem
 * at the centre and is stricter elsewhere, so its feasible points are feasible as stated.
 */
export function majorant(problem: Problem, doubtful: readonly DoubtfulForm[], centre: Float64Array): Problem {
  const { A } = problem;
  const [Q, rowQ, c] = [problem.Q.value.slice(), problem.rowQ.value.slice(), problem.c.slice()];
  const [rowLower, rowUpper] = [problem.rowLower.slice(), problem.rowUpper.slice()];
  let constant = problem.constant;
  const linear = { i: Array.from(A.index), j: [] as number[], value: Array.from(A.value) };
  for (let j = 0; j < A.columns; j++) for (let p = A.start[j]; p < A.start[j + 1]; p++) linear.j.push(j);

  for (const { form, shift } of doubtful) {
    for (let p = form.from; p < form.to; p++) {
      const j = form.j[p];
      if (form.i[p] !== j) continue;
      const added = MARGIN * shift * form.value[p];
      const atOrigin = 0.5 * added * centre[j] ** 2;
      if (form.row === OBJECTIVE) {
        Q[p] += added;
        c[j] -= added * centre[j];
        constant += atOrigin;
      } else {
        rowQ[p] += added;
        linear.i.push(form.row);
        linear.j.push(j);
        linear.value.push(-added * centre[j]);
        rowLower[form.row] -= atOrigin;
        rowUpper[form.row] -= atOrigin;
      }
    }
  }
  return {
    ...problem,
    Q: { ...problem.Q, value: Q },
    c,
    constant,
    A: fromTriplets(A.rows, A.columns, linear),
    rowQ: { ...problem.rowQ, value: rowQ },
    rowLower,
    rowUpper,
  };
}
