/**
 * The strictly lower triangle of a symmetric matrix by compressed columns, in the workspace. Rows within a column may
 * come in any order, without repeats. The diagonal is always taken to be present, and travels apart.
 */
export interface Pattern {
  readonly size: number;
  readonly start: Int32Array;
  readonly index: Int32Array;
}
