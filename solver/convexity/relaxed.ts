import { emptyMatrix } from "../linalg/sparse.js";
import type { Problem } from "../model/problem.js";
import { rowSizes } from "../proof/products.js";
import type { DoubtfulForm } from "./check.js";

/** Minimises a new last variable t ≥ 0, by which the largest doubtful row may miss its bound, and the others pro rata. */
export function relaxed(problem: Problem, doubtfulRows: readonly DoubtfulForm[]): Problem {
  const { A } = problem;
  const sizes = rowSizes(problem);
  const forms = doubtfulRows.map(({ form }) => form).sort((a, b) => a.row - b.row);
  const columns = A.columns + 1;
  const floats = (first: Float64Array, rest: number[]): Float64Array => Float64Array.from([...first, ...rest]);
  const largest = forms.reduce((most, { row }) => Math.max(most, sizes[row]), 0);
  const slopes = forms.map(({ row, sign }) => (-sign * sizes[row]) / largest);
  return {
    ...problem,
    sense: "minimize",
    Q: emptyMatrix(columns, columns),
    c: floats(new Float64Array(A.columns), [1]),
    constant: 0,
    A: {
      rows: A.rows,
      columns,
      start: Int32Array.from([...A.start, A.value.length + forms.length]),
      index: Int32Array.from([...A.index, ...forms.map(({ row }) => row)]),
      value: floats(A.value, slopes),
    },
    lower: floats(problem.lower, [0]),
    upper: floats(problem.upper, [Infinity]),
    variableNames: [...problem.variableNames, "violation"],
  };
}
