import { emptyMatrix } from "../linalg/sparse.js";
import type { ProblemData } from "../model/problem.js";
import { rowSizes } from "../proof/products.js";

/**
 * Minimises the rows' violations, each against the row's size. This problem always has an optimum, and if that is above
 * zero its duals certify that the given problem is infeasible. The given variables come first. Each row has its
 * own slack, which keeps the factor as sparse as the problem's; explain/ shares one, to get a small conflict.
 */
export function elasticProblem(problem: ProblemData): ProblemData {
  const { A, rowLower, rowUpper } = problem;
  const sizes = rowSizes(problem);
  const rows: number[] = [];
  const values: number[] = [];
  for (let i = 0; i < A.rows; i++) {
    for (const [bound, sign] of [
      [rowLower[i], 1],
      [rowUpper[i], -1],
    ]) {
      if (!Number.isFinite(bound)) continue;
      rows.push(i);
      values.push(sign * (sizes[i] || 1));
    }
  }
  const columns = A.columns + rows.length;
  const extended = (first: Float64Array, rest: number): Float64Array => {
    const all = new Float64Array(columns).fill(rest);
    all.set(first);
    return all;
  };
  const start = Int32Array.from({ length: columns + 1 }, (_, j) =>
    j <= A.columns ? A.start[j] : A.value.length + j - A.columns,
  );
  const index = new Int32Array(start[columns]);
  const value = new Float64Array(start[columns]);
  index.set(A.index);
  index.set(rows, A.value.length);
  value.set(A.value);
  value.set(values, A.value.length);
  return {
    ...problem,
    Q: emptyMatrix(columns, columns),
    c: extended(new Float64Array(A.columns), 1),
    constant: 0,
    A: { rows: A.rows, columns, start, index, value },
    lower: extended(problem.lower, 0),
    upper: extended(problem.upper, Infinity),
  };
}
