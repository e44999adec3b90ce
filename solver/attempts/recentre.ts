import { fromTriplets, TripletList, transpose } from "../linalg/sparse.js";
import type { ProblemData } from "../model/problem.js";
import { Sums } from "../proof/kernels.generated.js";
import { summed } from "../proof/products.js";

/** A row's gradient this small beside its terms leaves too few digits of the row's value. */
const CANCELLED = 1e-3;

/** Whether the point is so far from zero, and so near a quadratic row's centre, that the row's terms cancel there. */
export function cancelsAt({ A, rowQ }: ProblemData, x: Float64Array): boolean {
  const byRow = transpose(A);
  const [gradient, terms] = [new Float64Array(x.length), new Float64Array(x.length)];
  for (let r = 0; rowQ.start[r] < rowQ.value.length; r++) {
    const variables = new Set<number>();
    const add = (j: number, term: number): void => {
      if (!variables.has(j)) gradient[j] = terms[j] = 0;
      variables.add(j);
      gradient[j] += term * x[j];
      terms[j] += Math.abs(term * x[j]);
    };
    for (let p = rowQ.start[r]; p < rowQ.start[r + 1]; p++) {
      add(rowQ.i[p], rowQ.value[p] * x[rowQ.j[p]]);
      if (rowQ.i[p] !== rowQ.j[p]) add(rowQ.j[p], rowQ.value[p] * x[rowQ.i[p]]);
    }
    for (let p = byRow.start[r]; p < byRow.start[r + 1]; p++) add(byRow.index[p], byRow.value[p]);
    const total = (values: Float64Array): number => [...variables].reduce((sum, j) => sum + Math.abs(values[j]), 0);
    if (total(gradient) < CANCELLED * total(terms)) return true;
  }
  return false;
}

/**
 * The same problem in the variables x − origin. Its data are summed in twice the precision, so that what cancels near
 * the origin, as xᵀx − 2cᵀx does far from zero, cancels once and exactly.
 */
export function recentre(problem: ProblemData, origin: Float64Array): ProblemData {
  const { Q, c, A, rowQ, cones } = problem;
  const qx = (sums: Sums): Sums => sums.addSymmetricProduct(Q, origin);
  const moved = (given: Float64Array): Float64Array => {
    const finite = given.map((entry) => (Number.isFinite(entry) ? -entry : 0));
    return summed(given.length, (sums) =>
      sums.addVector(finite).addProduct(A, origin).addQuadraticRows(rowQ, origin),
    ).value.map((sum, k) => (Number.isFinite(given[k]) ? -sum : given[k]));
  };
  const gradients = new TripletList().addMatrix(A);
  for (let r = 0, p = 0; p < rowQ.value.length; r++) {
    for (; p < rowQ.start[r + 1]; p++) {
      gradients.add(r, rowQ.i[p], rowQ.value[p] * origin[rowQ.j[p]]);
      if (rowQ.i[p] !== rowQ.j[p]) gradients.add(r, rowQ.j[p], rowQ.value[p] * origin[rowQ.i[p]]);
    }
  }
  const curved = (sum: Sums): Sums => sum.addWeighted(0.5, origin, qx(Sums.create(sum.$workspace, c.length, true)));
  return {
    Q,
    c: summed(c.length, (sums) => qx(sums.addVector(c))).value,
    constant: problem.constant + summed(1, (sum) => curved(sum.addDot(1, c, origin))).value[0],
    A: fromTriplets(A.rows, A.columns, gradients),
    rowQ,
    rowLower: moved(problem.rowLower),
    rowUpper: moved(problem.rowUpper),
    lower: problem.lower.map((bound, j) => bound - origin[j]),
    upper: problem.upper.map((bound, j) => bound - origin[j]),
    cones: cones && {
      ...cones,
      g: summed(cones.g.length, (sums) => sums.addVector(cones.g).addProduct(cones.F, origin)).value,
    },
  };
}
