// What explanations of every kind share.
import type { WeightedVariable } from "./explanation.js";

/** The most entries that an explanation lists. */
export const LISTED = 50;
const NAMED_IN_A_SENTENCE = 6;
/** A direction is not said to move a variable by less than this share of its largest move. */
const NEGLIGIBLE = 1e-12;

/** "a, b and c", or "a, b, c and 7 more" when `count` is more than a sentence can hold. */
export function inWords(items: readonly string[], count: number): string {
  const named = items.slice(0, NAMED_IN_A_SENTENCE);
  const last = count > named.length ? `${count - named.length} more` : named.pop();
  return named.length > 0 ? `${named.join(", ")} and ${last}` : (last ?? "");
}

/** A bound is quoted as it was written: limits in Unix time may differ only in their last digits. */
export const BOUND_DIGITS = 15;

export function shortNumber(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}

/** The variables that a direction moves, the furthest first, weighted so that it moves by 1. */
export function nameDirection(
  nameOf: (entry: number) => string,
  weights: ArrayLike<number>,
): { variables: WeightedVariable[]; count: number } {
  const sizes = Array.from(weights, Math.abs);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const moved = [...sizes.keys()].filter((k) => sizes[k] > NEGLIGIBLE * largest).sort((a, b) => sizes[b] - sizes[a]);
  const variables = moved.slice(0, LISTED).map((k) => ({ name: nameOf(k), weight: weights[k] / largest }));
  return { variables, count: moved.length };
}
