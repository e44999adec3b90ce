import type { SparseMatrix } from "../linalg/sparse.js";

/**
 * The lower triangles of every row's Qᵢ. Row r owns entries start[r] to start[r + 1] - 1, which have i ≥ j, are sorted
 * by j and then i, and hold no repeats and no zeros.
 */
export interface RowQuadratics {
  readonly start: Int32Array;
  readonly i: Int32Array;
  readonly j: Int32Array;
  readonly value: Float64Array;
}

/** `quadratic`: v₁ ≥ ‖(v₂, …)‖. `rotated`: 2v₁v₂ ≥ ‖(v₃, …)‖², with v₁, v₂ ≥ 0. */
export type ConeType = "quadratic" | "rotated";

export const SMALLEST_CONE: Readonly<Record<ConeType, number>> = { quadratic: 1, rotated: 2 };

/** Fx + g is cut into blocks of these sizes, in order, and each block lies in its cone. There is at least one. */
export interface Cones {
  readonly types: readonly ConeType[];
  /** At least 1 for a quadratic cone, and 2 for a rotated one. */
  readonly sizes: Int32Array;
  readonly F: SparseMatrix;
  readonly g: Float64Array;
  readonly names: readonly string[];
}

/**
 * The numbers of:  ½ xᵀQx + cᵀx + constant,  rowLower ≤ ½ xᵀQᵢx + aᵢᵀx ≤ rowUpper,  lower ≤ x ≤ upper.
 * Coefficients are finite. A missing bound is ±Infinity; a lower bound is never +Infinity, nor an upper one -Infinity.
 */
export interface ProblemData {
  /** The lower triangle, diagonal included. */
  readonly Q: SparseMatrix;
  readonly c: Float64Array;
  readonly constant: number;
  readonly A: SparseMatrix;
  readonly rowQ: RowQuadratics;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly cones?: Cones;
}

export type Sense = "minimize" | "maximize";

/** A problem as the user stated it. Nothing downstream changes one. */
export interface Problem extends ProblemData {
  readonly name: string;
  readonly sense: Sense;
  readonly objectiveName: string;
  readonly variableNames: readonly string[];
  readonly rowNames: readonly string[];
  /** Choices made in reading that could change the answer. They are copied into the solution. */
  readonly warnings: readonly string[];
}

/** The factor that turns the objective, and its duals, into those of a minimisation. */
export function senseSign({ sense }: Pick<Problem, "sense">): number {
  return sense === "minimize" ? 1 : -1;
}

export function noRowQuadratics(rows: number): RowQuadratics {
  return { start: new Int32Array(rows + 1), i: new Int32Array(0), j: new Int32Array(0), value: new Float64Array(0) };
}
