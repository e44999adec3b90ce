import { negated } from "../linalg/products.js";
import type { Problem, ProblemData } from "./problem.js";

/** A point and its duals, or a certificate: x and z have an entry a variable, y one a row, w one a row of F. */
export interface Vectors {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly w: Float64Array;
}

/** The statuses that vectors can prove. */
export type Claim = "optimal" | "primal_infeasible" | "dual_infeasible";

export function zeroVectors({ A, cones }: ProblemData): Vectors {
  const zeros = (length = 0): Float64Array => new Float64Array(length);
  return { x: zeros(A.columns), y: zeros(A.rows), z: zeros(A.columns), w: zeros(cones?.g.length) };
}

/** Takes duals from a minimisation's signs to the problem's own, or back. */
export function inSense({ sense }: Problem, vectors: Vectors): Vectors {
  const { x, y, z, w } = vectors;
  return sense === "minimize" ? vectors : { x, y: negated(y), z: negated(z), w: negated(w) };
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

/** Vectors, and the status that they may prove. */
export interface Candidate {
  readonly claim: Claim;
  readonly vectors: Vectors;
}
