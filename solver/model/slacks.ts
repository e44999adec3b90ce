import { emptyMatrix, fromTriplets, type Triplets } from "../linalg/sparse.js";
import type { ProblemData } from "./problem.js";

/** The same rows with `count` new last variables ≥ 0, whose sum is the objective. `entries` numbers them from 0. */
export function minimisingSlacks(problem: ProblemData, count: number, entries: Triplets): ProblemData {
  const { A } = problem;
  const slacks = fromTriplets(A.rows, count, entries);
  const columns = A.columns + count;
  const extended = (first: Float64Array, rest: number): Float64Array => {
    const all = new Float64Array(columns).fill(rest);
    all.set(first);
    return all;
  };
  const start = Int32Array.from({ length: columns + 1 }, (_, j) =>
    j <= A.columns ? A.start[j] : A.value.length + slacks.start[j - A.columns],
  );
  const index = new Int32Array(start[columns]);
  const value = new Float64Array(start[columns]);
  index.set(A.index);
  index.set(slacks.index, A.value.length);
  value.set(A.value);
  value.set(slacks.value, A.value.length);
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
