import { transpose } from "../linalg/sparse.js";
import type { Problem } from "../model/problem.js";
import type { Solution } from "../model/solution.js";
import { rowSizes } from "../proof/products.js";
import { AuxiliaryProblem, tieBreaker } from "./auxiliary.js";

/** Some of a problem's rows, with bounds on its variables. */
export interface Subsystem {
  readonly rows: readonly number[];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

interface Elastic {
  readonly problem: Problem;
  /** The point and the weights on rows of an optimal solution, in the stated problem's numbering. */
  recover(solution: Solution): { x: Float64Array; y: Float64Array };
}

/**
 * Minimises t ≥ 0, where each row may miss its bounds by t times its size. If the subsystem is infeasible the duals are
 * a certificate of least weighted 1-norm. With linear rows that is a vertex of the set of certificates, whose members
 * form an irreducible conflict (Gleeson and Ryan, "Identifying minimally infeasible subsystems of inequalities", 1990).
 */
export function elastic(problem: Problem, { rows, lower, upper }: Subsystem): Elastic {
  const { rowQ } = problem;
  const sizes = rowSizes(problem);
  const byRow = transpose(problem.A);
  const used = new Uint8Array(lower.length);
  for (const row of rows) {
    for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) used[byRow.index[p]] = 1;
    for (let p = rowQ.start[row]; p < rowQ.start[row + 1]; p++) used[rowQ.i[p]] = used[rowQ.j[p]] = 1;
  }
  const auxiliary = new AuxiliaryProblem();
  const place = Int32Array.from(used, (isUsed, j) => (isUsed ? auxiliary.addVariable(0, lower[j], upper[j]) : -1));
  const miss = auxiliary.addVariable(1, 0, Infinity);

  const origin: number[] = [];
  const addSide = (row: number, low: number, high: number, towards: number): void => {
    const side = auxiliary.addRow(low, high);
    origin.push(row);
    auxiliary.addTerm(side, miss, towards * (sizes[row] || 1) * tieBreaker(side));
    for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) {
      auxiliary.addTerm(side, place[byRow.index[p]], byRow.value[p]);
    }
    for (let p = rowQ.start[row]; p < rowQ.start[row + 1]; p++) {
      auxiliary.addProduct(place[rowQ.i[p]], place[rowQ.j[p]], rowQ.value[p]);
    }
  };
  for (const row of rows) {
    if (problem.rowLower[row] > -Infinity) addSide(row, problem.rowLower[row], Infinity, 1);
    if (problem.rowUpper[row] < Infinity) addSide(row, -Infinity, problem.rowUpper[row], -1);
  }

  return {
    problem: auxiliary.build(),
    recover({ variables, constraints }: Solution): { x: Float64Array; y: Float64Array } {
      const y = new Float64Array(problem.A.rows);
      for (const [side, row] of origin.entries()) y[row] += constraints.duals[side];
      return { x: Float64Array.from(place, (k) => (k < 0 ? 0 : variables.values[k])), y };
    },
  };
}
