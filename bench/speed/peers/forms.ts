// A problem as the peers take it, in plain arrays that can cross a pipe. Every form minimises, without the constant.
import { fromTriplets, type SparseMatrix, TripletList, transpose } from "../../../solver/linalg/sparse.js";
import { type Cones, type Problem, senseSign } from "../../../solver/model/problem.js";

/** Stands for infinity, which JSON lacks. */
const NO_BOUND = 1e30;

interface Columns {
  readonly start: number[];
  readonly index: number[];
  readonly value: number[];
}

/** ½ xᵀQx + aᵀx ≤ bound, with Q by the entries of its lower triangle. */
interface QuadraticRow {
  readonly Q: { i: number[]; j: number[]; value: number[] };
  readonly a: { index: number[]; value: number[] };
  readonly bound: number;
}

/**
 * Ax = b in the first `equalities` rows, b − Ax lies in quadratic cones of `coneSizes` in the last, and Ax ≤ b in those
 * between. P is the objective's upper triangle.
 */
export interface ConeForm {
  readonly P: Columns;
  readonly c: number[];
  readonly A: Columns;
  readonly b: number[];
  readonly equalities: number;
  readonly coneSizes: number[];
  readonly quadraticRows: QuadraticRow[];
}

export interface BoundedForm {
  readonly Q: Columns;
  readonly c: number[];
  readonly A: Columns;
  readonly bounds: Record<"colLower" | "colUpper" | "rowLower" | "rowUpper", number[]>;
}

/** Problems that share Q and A. A member's bounds are those of the variables and then those of the rows. */
interface SweepForm extends Pick<BoundedForm, "Q" | "A"> {
  readonly members: Record<"c" | "lower" | "upper", number[]>[];
}

/** From the objective of a form back to the problem's own. */
export function statedObjective(problem: Problem, objective: number | null): number | null {
  return objective === null ? null : senseSign(problem) * objective + problem.constant;
}

function times(values: Float64Array, factor: number): number[] {
  return Array.from(values, (value) => factor * value);
}

function plain({ start, index, value }: SparseMatrix, factor = 1): Columns {
  return { start: [...start], index: [...index], value: times(value, factor) };
}

function finite(bounds: Float64Array): number[] {
  return Array.from(bounds, (bound) => Math.max(-NO_BOUND, Math.min(NO_BOUND, bound)));
}

export function sweepForm(problems: readonly Problem[]): SweepForm {
  const { Q, A } = boundedForm(problems[0]);
  const members = problems.map((problem) => ({
    c: times(problem.c, senseSign(problem)),
    lower: [...finite(problem.lower), ...finite(problem.rowLower)],
    upper: [...finite(problem.upper), ...finite(problem.rowUpper)],
  }));
  return { Q, A, members };
}

export function boundedForm(problem: Problem): BoundedForm {
  const [colLower, colUpper] = [finite(problem.lower), finite(problem.upper)];
  const [rowLower, rowUpper] = [finite(problem.rowLower), finite(problem.rowUpper)];
  return {
    Q: plain(problem.Q, senseSign(problem)),
    c: times(problem.c, senseSign(problem)),
    A: plain(problem.A),
    bounds: { colLower, colUpper, rowLower, rowUpper },
  };
}

interface Limit {
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly lower: number;
  readonly upper: number;
}

export function coneForm(problem: Problem): ConeForm {
  const { rowQ, c } = problem;
  const byRow = transpose(problem.A);
  const limits: Limit[] = [];
  const quadraticRows: QuadraticRow[] = [];
  for (let row = 0; row < problem.A.rows; row++) {
    const index = byRow.index.subarray(byRow.start[row], byRow.start[row + 1]);
    const value = byRow.value.subarray(byRow.start[row], byRow.start[row + 1]);
    const limit = { index, value, lower: problem.rowLower[row], upper: problem.rowUpper[row] };
    const [from, to] = [rowQ.start[row], rowQ.start[row + 1]];
    if (from === to) limits.push(limit);
    else {
      for (const [sign, bound] of sidesOf(limit)) {
        const [i, j] = [[...rowQ.i.subarray(from, to)], [...rowQ.j.subarray(from, to)]];
        const Q = { i, j, value: times(rowQ.value.subarray(from, to), sign) };
        quadraticRows.push({ Q, a: { index: [...index], value: times(value, sign) }, bound });
      }
    }
  }
  for (let j = 0; j < c.length; j++) {
    limits.push({
      index: Int32Array.of(j),
      value: Float64Array.of(1),
      lower: problem.lower[j],
      upper: problem.upper[j],
    });
  }
  const coneSizes = [...(problem.cones?.sizes ?? [])];
  const P = plain(transpose(problem.Q), senseSign(problem));
  return { P, c: times(c, senseSign(problem)), ...stacked(limits, problem), coneSizes, quadraticRows };
}

/** Each finite side, as a sign and an upper bound on the signed row. */
function sidesOf({ lower, upper }: Limit): number[][] {
  return [
    [1, upper],
    [-1, -lower],
  ].filter(([, bound]) => bound < Infinity);
}

function stacked(limits: readonly Limit[], { c, cones }: Problem): Pick<ConeForm, "A" | "b" | "equalities"> {
  const entries = new TripletList();
  const b: number[] = [];
  const add = ({ index, value }: Limit, sign: number, bound: number): void => {
    for (let p = 0; p < index.length; p++) entries.add(b.length, index[p], sign * value[p]);
    b.push(bound);
  };
  for (const limit of limits) if (limit.lower === limit.upper) add(limit, 1, limit.upper);
  const equalities = b.length;
  for (const limit of limits) {
    if (limit.lower !== limit.upper) for (const [sign, bound] of sidesOf(limit)) add(limit, sign, bound);
  }
  if (cones) appendCones(cones, entries, b);
  return { A: plain(fromTriplets(b.length, c.length, entries)), b, equalities };
}

/** A rotated cone becomes a quadratic one, with (v₁ + v₂)/√2 and (v₁ − v₂)/√2 for its first two entries. */
function appendCones({ types, sizes, F, g }: Cones, entries: TripletList, b: number[]): void {
  const { start, index, value } = transpose(F);
  const add = (...terms: [row: number, weight: number][]): void => {
    for (const [row, weight] of terms) {
      for (let p = start[row]; p < start[row + 1]; p++) entries.add(b.length, index[p], -weight * value[p]);
    }
    b.push(terms.reduce((sum, [row, weight]) => sum + weight * g[row], 0));
  };
  let row = 0;
  for (const [k, type] of types.entries()) {
    const end = row + sizes[k];
    if (type === "rotated") {
      for (const sign of [1, -1]) add([row, Math.SQRT1_2], [row + 1, sign * Math.SQRT1_2]);
      row += 2;
    }
    for (; row < end; row++) add([row, 1]);
  }
}
