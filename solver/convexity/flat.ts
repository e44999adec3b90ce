import type { Form } from "./form.js";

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
    const size = Math.abs(value[p]) / Math.sqrt(first ?? second ?? 0) / Math.sqrt((first && second) ?? largest);
    if (!(size <= (first && second ? 2 : faint))) return undefined;
    if (!first || !second) flat.add(first ? j[p] : i[p]);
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
