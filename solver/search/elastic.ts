import { TripletList } from "../linalg/sparse.js";
import type { ProblemData } from "../model/problem.js";
import { minimisingSlacks } from "../model/slacks.js";
import { rowSizes } from "../proof/products.js";

/**
 * Minimises the rows' violations, each against the row's size. This problem always has an optimum, and if that is above
 * zero its duals certify that the given problem is infeasible. The given variables come first. Each row has its
 * own slack, which keeps the factor as sparse as the problem's; explain/ shares one, to get a small conflict.
 */
export function elasticProblem(problem: ProblemData): ProblemData {
  const { A, rowLower, rowUpper } = problem;
  const sizes = rowSizes(problem);
  const slacks = new TripletList();
  for (let i = 0; i < A.rows; i++) {
    if (Number.isFinite(rowLower[i])) slacks.add(i, slacks.value.length, sizes[i] || 1);
    if (Number.isFinite(rowUpper[i])) slacks.add(i, slacks.value.length, -(sizes[i] || 1));
  }
  return minimisingSlacks(problem, slacks.value.length, slacks);
}
