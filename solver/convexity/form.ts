import { OBJECTIVE } from "../model/builder.js";
import { type Problem, senseSign } from "../model/problem.js";
import { ROUNDING } from "../model/tolerances.js";

/** A quadratic form that must be positive semidefinite: `sign` times a lower triangle, sorted by j and then i. */
export interface Form {
  /** A row's index, or OBJECTIVE. */
  readonly row: number;
  readonly sign: number;
  readonly i: Int32Array;
  readonly j: Int32Array;
  readonly value: Float64Array;
}

/** A form whose wrong curvature is above rounding error. */
export interface DoubtfulForm {
  readonly form: Form;
  /** By variable, what the form needs added to its diagonal to be convex. */
  readonly squares: ReadonlyMap<number, number>;
  /** The wrong curvature, relative to the norm of the form scaled to a unit diagonal. */
  readonly size: number;
}

/** A sparse direction in the problem's variables. */
export interface Direction {
  readonly variables: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

export function objectiveForm(problem: Problem): Form {
  const { columns, start, index, value } = problem.Q;
  const j = new Int32Array(value.length);
  for (let k = 0, p = 0; k < columns; k++) for (const end = start[k + 1]; p < end; p++) j[p] = k;
  return { row: OBJECTIVE, sign: senseSign(problem), i: index, j, value };
}

/** The sign is 1 for the row's upper bound and -1 for its lower one. */
export function rowForm({ rowQ: { start, i, j, value } }: Problem, row: number, sign: number): Form {
  const [from, to] = [start[row], start[row + 1]];
  return { row, sign, i: i.subarray(from, to), j: j.subarray(from, to), value: value.subarray(from, to) };
}

/** The signed ½ xᵀQx, and a bound on the rounding error in it. */
export function evaluate({ sign, i, j, value }: Form, x: Float64Array): { value: number; error: number } {
  let sum = 0;
  let size = 0;
  for (let p = 0; p < value.length; p++) {
    const term = (i[p] === j[p] ? 0.5 : 1) * value[p] * x[i[p]] * x[j[p]];
    sum += term;
    size += Math.abs(term);
  }
  return { value: sign * sum, error: ROUNDING * size };
}

/** How much a form counts in the Lagrangian. */
export function weightOf({ row }: Form, y: ArrayLike<number>): number {
  return row === OBJECTIVE ? 1 : Math.abs(y[row]);
}
