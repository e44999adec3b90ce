/** A point and its duals, or a certificate: x and z have an entry a variable, y an entry a row. */
export interface Vectors {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

/** The statuses that vectors can prove. */
export type Claim = "optimal" | "primal_infeasible" | "dual_infeasible";

export function zeroVectors(variables: number, rows: number): Vectors {
  return { x: new Float64Array(variables), y: new Float64Array(rows), z: new Float64Array(variables) };
}

/** Subtracts from zero, so that no entry becomes −0. */
export function negated(values: Float64Array): Float64Array {
  const result = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) result[k] = 0 - values[k];
  return result;
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}
