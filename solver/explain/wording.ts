/** The most entries that an explanation lists. */
export const LISTED = 50;
const NAMED_IN_A_SENTENCE = 6;

/** "a, b and c", or "a, b, c and 7 more" when `count` is more than a sentence can hold. */
export function inWords(items: readonly string[], count: number): string {
  const named = items.slice(0, NAMED_IN_A_SENTENCE);
  const last = count > named.length ? `${count - named.length} more` : named.pop();
  return named.length > 0 ? `${named.join(", ")} and ${last}` : (last ?? "");
}

export function shortNumber(value: number): string {
  return String(Number(value.toPrecision(6)));
}
