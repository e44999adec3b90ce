import { emptyMatrix, fromTriplets, type SparseMatrix, TripletList } from "../linalg/sparse.js";
import type { ProblemData } from "../model/problem.js";
import { rowSizes } from "../proof/products.js";

/**
 * Phase 1: minimises the violations of the rows and cones, each against its size. This problem always has an optimum,
 * and if that is above zero its duals certify that the given problem is infeasible. The given variables come first.
 * Each row has its own slack, which keeps the factor as sparse as the problem's.
 */
export function feasibilityProblem(problem: ProblemData): ProblemData {
  const { A, rowLower, rowUpper, cones } = problem;
  const sizes = gradientSizes(problem);
  const ofRows = new TripletList().addMatrix(A);
  let columns = A.columns;
  for (let i = 0; i < A.rows; i++) {
    if (Number.isFinite(rowLower[i])) ofRows.add(i, columns++, sizes[i] || 1);
    if (Number.isFinite(rowUpper[i])) ofRows.add(i, columns++, -(sizes[i] || 1));
  }
  const withSlacks = (F: SparseMatrix): SparseMatrix => {
    const entries = new TripletList().addMatrix(F);
    const ofEntries = rowSizes({ A: F });
    for (let k = 0, at = 0; cones && k < cones.sizes.length; at += cones.sizes[k++], columns++) {
      const size = ofEntries.subarray(at, at + cones.sizes[k]).reduce((a, b) => Math.max(a, b)) || 1;
      entries.add(at, columns, size);
      if (cones.types[k] === "rotated") entries.add(at + 1, columns, size);
    }
    return fromTriplets(F.rows, columns, entries);
  };
  const widened = cones && { ...cones, F: withSlacks(cones.F) };
  const extended = (first: ArrayLike<number>, rest: number): Float64Array => {
    const all = new Float64Array(columns).fill(rest, A.columns);
    all.set(first);
    return all;
  };
  return {
    ...problem,
    Q: emptyMatrix(columns, columns),
    c: extended([], 1),
    constant: 0,
    A: fromTriplets(A.rows, columns, ofRows),
    lower: extended(problem.lower, 0),
    upper: extended(problem.upper, Infinity),
    cones: widened,
  };
}

/**
 * About the largest entry of each row's gradient at its bound, so that a violation over it is a distance. The largest
 * coefficient of a quadratic row would give a squared one, which is lost in the tolerance if the variables are small.
 */
function gradientSizes(problem: ProblemData): Float64Array {
  const { A, rowQ, rowLower, rowUpper } = problem;
  const linear = rowSizes({ A });
  return rowSizes(problem).map((size, i) => {
    if (rowQ.start[i] === rowQ.start[i + 1]) return size;
    const bound = Number.isFinite(rowUpper[i]) ? rowUpper[i] : rowLower[i];
    return Math.max(linear[i], Math.sqrt(size * Math.abs(bound))) || size;
  });
}
