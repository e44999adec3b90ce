// Rows whose matrix curves the wrong way, though the points that meet them form a convex set.
import { fromTriplets, type SparseMatrix, TripletList, transpose } from "../linalg/sparse.js";
import type { Cones, ConeType, Problem } from "../model/problem.js";
import { ROUNDING } from "../model/tolerances.js";
import { type Affine, sumOfSquares, type Term } from "./sum-of-squares.js";

/** A constant that was multiplied out and then printed to 15 digits is off by up to this share of its terms. */
const PRINTED = 4 * ROUNDING;

/** One side of a quadratic row, as ½ xᵀHx + aᵀx ≤ bound. */
interface Side {
  readonly H: readonly Term[];
  readonly a: ReadonlyMap<number, number>;
  readonly bound: number;
}

interface RowCone {
  readonly type: ConeType;
  readonly members: readonly Affine[];
  /** If the variables' bounds leave both halves of a double cone open: the bounds that would close one. */
  readonly missing?: string;
}

/**
 * Drops each side of a quadratic row that always holds, as in 0 ≤ x² + y². Turns each row that is a second-order cone
 * written with squares into a cone of the row's name, after the stated cones, and leaves that row in place with no
 * bounds. A problem with neither is returned as it is.
 */
export function restateSquares(problem: Problem): Problem {
  const { start, value } = problem.rowQ;
  if (value.length === 0) return problem;
  const [rowLower, rowUpper] = [problem.rowLower.slice(), problem.rowUpper.slice()];
  const found: [name: string, cone: RowCone][] = [];
  const stamp = new Int32Array(problem.c.length);
  let byRow: SparseMatrix | undefined;
  let changed = false;
  for (let row = 0; row < rowLower.length; row++) {
    if (start[row] === start[row + 1] || rowLower[row] > rowUpper[row]) continue;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const [own, other] = sign > 0 ? [rowUpper, rowLower] : [rowLower, rowUpper];
      if (!Number.isFinite(own[row]) || hasPositiveDiagonal(problem, row, sign, stamp)) continue;
      byRow ??= transpose(problem.A);
      const side = sideOf(problem, byRow, row, sign);
      if (!alwaysHolds(side, Number.isFinite(other[row]) && hasPositiveDiagonal(problem, row, -sign, stamp))) {
        const cone = Number.isFinite(other[row]) ? undefined : coneOf(problem, side);
        if (!cone || cone.missing) continue;
        found.push([problem.rowNames[row], cone]);
      }
      own[row] = sign * Infinity;
      changed = true;
    }
  }
  if (!changed) return problem;
  return { ...problem, rowLower, rowUpper, ...(found.length > 0 && { cones: withCones(problem, found) }) };
}

/** For a refused row that is a double cone, the bounds that would make it a cone. */
export function missingSigns(problem: Problem, row: number, sign: number): string | undefined {
  return coneOf(problem, sideOf(problem, transpose(problem.A), row, sign))?.missing;
}

/** Whether each variable of the row's quadratic part has a square of this sign, as in any convex row. */
function hasPositiveDiagonal({ rowQ }: Problem, row: number, sign: number, stamp: Int32Array): boolean {
  const { start, i, j, value } = rowQ;
  const mark = sign * (row + 1);
  for (let p = start[row]; p < start[row + 1]; p++) if (i[p] === j[p] && sign * value[p] > 0) stamp[i[p]] = mark;
  for (let p = start[row]; p < start[row + 1]; p++) if (stamp[i[p]] !== mark || stamp[j[p]] !== mark) return false;
  return true;
}

function sideOf({ rowQ, rowLower, rowUpper }: Problem, byRow: SparseMatrix, row: number, sign: number): Side {
  const H: Term[] = [];
  for (let p = rowQ.start[row]; p < rowQ.start[row + 1]; p++) H.push([rowQ.i[p], rowQ.j[p], sign * rowQ.value[p]]);
  const a = new Map<number, number>();
  for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) a.set(byRow.index[p], sign * byRow.value[p]);
  return { H, a, bound: sign > 0 ? rowUpper[row] : -rowLower[row] };
}

/** `isChecked` says that the row's other side will put −H to the convexity check. */
function alwaysHolds({ H, a, bound }: Side, isChecked: boolean): boolean {
  if (isChecked && a.size === 0) return bound >= 0;
  const negated = H.map(([i, j, value]): Term => [i, j, -value]);
  const squares = sumOfSquares(negated, new Map([...a].map(([j, value]) => [j, -value])));
  return squares !== undefined && surplus([bound, -squaredConstants(squares)]) >= 0;
}

/** Recognises "a sum of squares ≤ t²" and "a sum of squares ≤ u·v", where each variable may be shifted by a constant. */
function coneOf({ lower, upper, variableNames }: Problem, { H, a, bound }: Side): RowCone | undefined {
  const squared = new Set(H.filter(([i, j, value]) => i === j && value > 0).map(([j]) => j));
  const head = H.find(([i, j]) => !squared.has(i) && !squared.has(j));
  if (!head) return undefined;
  const [v, u, value] = head;
  const rest = H.filter((term) => term !== head);
  const tail = sumOfSquares(rest, new Map([...a].filter(([j]) => j !== u && j !== v)));
  if (!tail) return undefined;
  // The head's terms are value·(u − u₀)(v − v₀) less a constant, with a factor ½ where u is v.
  const [u0, v0] = [v, u].map((j) => -(a.get(j) ?? 0) / value + 0);
  const constant = surplus([-bound, -squaredConstants(tail), (u === v ? -0.5 : -1) * value * u0 * v0]);
  if (!(constant >= 0)) return undefined;

  // The bounds must say which way from u₀ and v₀ the cone opens. One strict sign decides for both.
  const along = -Math.sign(value);
  const room = (way: number, j: number, from: number): number => (way > 0 ? lower[j] - from : from - upper[j]);
  const opens = (way: number): boolean => {
    const rooms = [room(way, u, u0), room(way * along, v, v0)];
    return Math.min(...rooms) >= 0 || Math.max(...rooms) > 0;
  };
  const way = [1, -1].find(opens) ?? (room(-1, u, u0) >= 0 || room(-along, v, v0) >= 0 ? -1 : 1);
  const heads = [{ j: u, from: u0, way }, ...(u === v ? [] : [{ j: v, from: v0, way: way * along }])];
  const weight = Math.sqrt(Math.abs(value) / 2);
  const members = [
    ...heads.map(({ j, from, way }): Affine => ({ terms: [[j, way * weight]], constant: -way * weight * from })),
    ...tail,
    ...(constant > 0 ? [{ terms: [], constant: Math.sqrt(constant) }] : []),
  ];
  const missing = heads
    .filter(({ j, from, way }) => room(way, j, from) < 0)
    .map(({ j, from, way }) => `"${variableNames[j]}" ${way > 0 ? ">=" : "<="} ${from}`);
  return { type: u === v ? "quadratic" : "rotated", members, missing: opens(way) ? undefined : missing.join(" and ") };
}

function squaredConstants(squares: readonly Affine[]): number {
  return squares.reduce((sum, { constant }) => sum + constant * constant, 0);
}

/** The sum, or zero where it is only the rounding of its terms. */
function surplus(terms: readonly number[]): number {
  const sum = terms.reduce((total, term) => total + term);
  const size = terms.reduce((total, term) => total + Math.abs(term), 0);
  return Number.isFinite(size) && Math.abs(sum) <= PRINTED * size ? 0 : sum;
}

function withCones({ cones, c }: Problem, found: readonly [string, RowCone][]): Cones {
  const F = cones ? new TripletList().addMatrix(cones.F) : new TripletList();
  const g = [...(cones?.g ?? [])];
  for (const { terms, constant } of found.flatMap(([, { members }]) => members)) {
    for (const [j, weight] of terms) F.add(g.length, j, weight);
    g.push(constant + 0);
  }
  return {
    types: [...(cones?.types ?? []), ...found.map(([, { type }]) => type)],
    sizes: Int32Array.from([...(cones?.sizes ?? []), ...found.map(([, { members }]) => members.length)]),
    F: fromTriplets(g.length, c.length, F),
    g: Float64Array.from(g),
    names: [...(cones?.names ?? []), ...found.map(([name]) => name)],
  };
}
