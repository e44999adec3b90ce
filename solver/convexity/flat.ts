import type { Form } from "./form.js";

/** On a unit diagonal no entry of a convex form is above 1, so one above this needs no measuring. */
const PLAINLY_WRONG = 2;

/**
 * A variable with no square cannot be scaled to a unit diagonal, and any product with it is non-convex. Where such
 * products are all `faint` beside the form's largest square, this gives each of those variables that square as its
 * yardstick, and lists it as flat, so that the curvature can be measured like any other.
 */
export function withYardsticks(form: Form, faint: number): Form | undefined {
  const { sign, i, j, value, from, to } = form;
  const squares = new Map<number, number>();
  let largest = 0;
  for (let p = from; p < to; p++) {
    if (i[p] !== j[p]) continue;
    if (sign * value[p] < 0) return undefined;
    squares.set(i[p], sign * value[p]);
    largest = Math.max(largest, sign * value[p]);
  }
  const flat = new Set<number>();
  const entries: [i: number, j: number, value: number][] = [];
  for (let p = from; p < to; p++) {
    entries.push([i[p], j[p], value[p]]);
    const [first, second] = [squares.get(i[p]), squares.get(j[p])];
    const square = first ?? second;
    if (!square) return undefined;
    const isFlat = !first || !second;
    const scaled = Math.abs(value[p]) / Math.sqrt(square) / Math.sqrt(isFlat ? largest : second);
    if (!(scaled <= (isFlat ? faint : PLAINLY_WRONG))) return undefined;
    if (isFlat) flat.add(first ? j[p] : i[p]);
  }
  for (const variable of flat) entries.push([variable, variable, sign * largest]);
  entries.sort((a, b) => a[1] - b[1] || a[0] - b[0]);
  return {
    ...form,
    i: Int32Array.from(entries, ([row]) => row),
    j: Int32Array.from(entries, ([, column]) => column),
    value: Float64Array.from(entries, ([, , entry]) => entry),
    from: 0,
    to: entries.length,
    flat,
  };
}
