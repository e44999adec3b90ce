import type { Problem } from "../model/problem.js";
import type { Form } from "./form.js";

/**
 * Recognises a row that reads "a sum of squares ≤ t²" or "a sum of squares ≤ u·v", where t, or u and v, are in no other
 * quadratic term. Returns those variables. It only words a refusal, so it looks at the row's shape and proves nothing.
 */
export function coneHead(problem: Problem, form: Form): number[] | undefined {
  const { sign, i, j, value, from, to } = form;
  const squares = new Map<number, number>();
  for (let p = from; p < to; p++) if (i[p] === j[p]) squares.set(i[p], sign * value[p]);
  const wrongTerms: number[] = [];
  for (let p = from; p < to; p++) {
    const [a, b] = [squares.get(i[p]) ?? 0, squares.get(j[p]) ?? 0];
    if (a <= 0 || b <= 0) wrongTerms.push(p);
    else if (value[p] ** 2 > a * b * (1 + 1e-5)) return undefined;
  }
  if (wrongTerms.length !== 1 || to - from === 1) return undefined;
  const [p] = wrongTerms;
  if (i[p] !== j[p] && (squares.has(i[p]) || squares.has(j[p]))) return undefined;
  return completesToCone(problem, form, squares) ? [...new Set([j[p], i[p]])] : undefined;
}

/** Whether the linear terms can be taken into the squares, leaving no positive constant on the side of the head. */
function completesToCone(problem: Problem, { row, sign }: Form, squares: ReadonlyMap<number, number>): boolean {
  const { start, index, value, columns } = problem.A;
  const bound = sign > 0 ? problem.rowUpper[row] : -problem.rowLower[row];
  let room = bound;
  for (let column = 0; column < columns; column++) {
    for (let p = start[column]; p < start[column + 1]; p++) {
      if (index[p] !== row) continue;
      const square = squares.get(column);
      if (square === undefined) return false;
      room += value[p] ** 2 / (2 * square);
    }
  }
  return room <= 1e-9 * Math.abs(bound);
}
