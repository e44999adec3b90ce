import type { Candidate } from "../model/vectors.js";
import type { Estimate, Polish } from "./kernels.generated.js";

export interface Effort {
  /** The most active sets to try. */
  readonly guesses: number;
  /** The most entries that the first guess may have wrong. Later guesses must each have fewer. */
  readonly revisable: number;
  /** Whether to go on in twice the precision when a point is refused. */
  readonly exact: boolean;
}

/** Each candidate after the first is made only if the one before was refused, and takes its place in the workspace. */
export function* polished(
  polish: Polish,
  estimate: Estimate,
  { guesses, revisable, exact }: Effort,
): Generator<Candidate> {
  for (let guess = 0, before = revisable; guess < guesses; guess++) {
    let changes = polish.solve(estimate, !exact);
    if (changes === 0) {
      if (polish.isSolved) yield { claim: "optimal", vectors: polish.optimum(false) };
      if (!exact) return;
      changes = polish.solveExactly(estimate);
    }
    if (changes === 0) {
      yield { claim: "optimal", vectors: polish.optimum(true) };
      const ray = polish.followError();
      if (ray) yield { claim: "dual_infeasible", vectors: ray };
      if (!polish.isBlocked) return;
    } else if (changes > before) return;
    before = changes || revisable;
  }
}
