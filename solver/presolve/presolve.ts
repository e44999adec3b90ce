import type { Candidate } from "../model/vectors.js";
import type { Trail } from "./kernels.generated.js";

export { presolve, type Trail } from "./kernels.generated.js";

/** The vectors that it gives lie in the workspace. */
export function postsolve(trail: Trail, { claim, vectors }: Candidate): Candidate {
  return { claim, vectors: trail.restore(vectors, claim === "optimal", claim === "dual_infeasible") };
}

export function missWarnings({ misses, missedRow, miss }: Trail, rowNames: readonly string[]): string[] {
  if (misses === 0) return [];
  const others = misses > 1 ? `, as it is in ${misses - 1} more of the rows` : "";
  return [
    `Row "${rowNames[missedRow]}" has no variable that can move, and misses its bound by ${miss.toExponential(1)}. That is taken as rounding${others}.`,
  ];
}
