import type { Reduction } from "./reduction.js";

/** A row with no bounds says nothing. Its dual stays zero. */
export function removeFreeRows({ kernels, remainder }: Reduction): void {
  for (let i = kernels.nextFree(remainder, 0); i >= 0; i = kernels.nextFree(remainder, i + 1))
    remainder.rowRemoved[i] = 1;
}
