import { OBJECTIVE } from "../model/builder.js";
import { type Problem, senseSign } from "../model/problem.js";

/** A quadratic form that must be positive semidefinite: `sign` times entries `from` to `to` - 1 of a lower triangle. */
export interface Form {
  /** A row's index, or OBJECTIVE. */
  readonly row: number;
  readonly sign: number;
  readonly i: Int32Array;
  readonly j: Int32Array;
  readonly value: Float64Array;
  readonly from: number;
  readonly to: number;
  /** Variables whose diagonal entry only sets their scale, and counts as zero. */
  readonly flat?: ReadonlySet<number>;
}

/** A sparse direction in the problem's variables. */
export interface Direction {
  readonly variables: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

export function objectiveForm(problem: Problem): Form {
  const { Q } = problem;
  const to = Q.start[Q.columns];
  const j = new Int32Array(to);
  for (let column = 0, p = 0; p < to; column++) for (const end = Q.start[column + 1]; p < end; p++) j[p] = column;
  return { row: OBJECTIVE, sign: senseSign(problem), i: Q.index, j, value: Q.value, from: 0, to };
}

/** The sign is 1 for the row's upper bound and -1 for its lower one. */
export function rowForm({ rowQ }: Problem, row: number, sign: number): Form {
  return { row, sign, i: rowQ.i, j: rowQ.j, value: rowQ.value, from: rowQ.start[row], to: rowQ.start[row + 1] };
}

/** The signed ½ xᵀQx, and a bound on the rounding error in it. */
export function evaluate({ sign, i, j, value, from, to }: Form, x: Float64Array): { value: number; error: number } {
  let sum = 0;
  let size = 0;
  for (let p = from; p < to; p++) {
    const term = (i[p] === j[p] ? 0.5 : 1) * value[p] * x[i[p]] * x[j[p]];
    sum += term;
    size += Math.abs(term);
  }
  return { value: sign * sum, error: 4 * Number.EPSILON * size };
}
