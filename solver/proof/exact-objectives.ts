import { INFINITE_BOUND, type Problem } from "../model/problem.js";
import type { Vectors } from "../model/vectors.js";
import { Sum } from "./sum.js";

interface Objectives {
  readonly objective: number;
  readonly dualObjective: number;
  /** objective − dualObjective, before either is rounded. */
  readonly difference: number;
}

/** The bound that a dual, in the problem's own sense, rests on. */
export function boundOf({ sense }: Problem, dual: number, lower: number, upper: number): number {
  return dual > 0 === (sense === "minimize") ? lower : upper;
}

/** Both objectives in twice the working precision, since an absolute tolerance may lie below their last digit. */
export function exactObjectives(problem: Problem, { x, y, z }: Vectors): Objectives {
  const { Q, c, rowQ } = problem;
  const [primal, dual] = [new Sum(), new Sum()];
  const addWorth = (weight: number, lower: number, upper: number): void => {
    const bound = boundOf(problem, weight, lower, upper);
    if (Math.abs(bound) < INFINITE_BOUND) dual.addProduct(weight, bound);
  };
  primal.add(problem.constant);
  dual.add(problem.constant);
  for (let j = 0; j < x.length; j++) {
    primal.addProduct(c[j], x[j]);
    addWorth(z[j], problem.lower[j], problem.upper[j]);
    for (let p = Q.start[j]; p < Q.start[j + 1]; p++) {
      const coefficient = (Q.index[p] === j ? 0.5 : 1) * Q.value[p];
      primal.addProduct(coefficient, x[Q.index[p]], x[j]);
      dual.addProduct(-coefficient, x[Q.index[p]], x[j]);
    }
  }
  for (let r = 0; r < y.length; r++) {
    addWorth(y[r], problem.rowLower[r], problem.rowUpper[r]);
    const curved = new Sum();
    for (let p = rowQ.start[r]; p < rowQ.start[r + 1]; p++) {
      curved.addProduct((rowQ.i[p] === rowQ.j[p] ? 0.5 : 1) * rowQ.value[p], x[rowQ.i[p]], x[rowQ.j[p]]);
    }
    dual.addMultiple(y[r], curved);
  }
  return { objective: primal.value, dualObjective: dual.value, difference: primal.minus(dual) };
}
