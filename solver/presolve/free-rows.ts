import type { Reduction } from "./reduction.js";

/** A row with no bounds says nothing. Its dual stays zero. */
export function removeFreeRows({ rowLower, rowUpper, rowRemoved }: Reduction): void {
  for (let i = 0; i < rowLower.length; i++) {
    if (rowLower[i] === Number.NEGATIVE_INFINITY && rowUpper[i] === Number.POSITIVE_INFINITY) rowRemoved[i] = 1;
  }
}
