import { type SparseMatrix, transpose } from "../linalg/sparse.js";
import type { ProblemData } from "../model/problem.js";

/** The duals being recovered, at the original size. */
export interface Recovery {
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** The dual that makes variable j stationary, given the rows' duals so far. */
  reducedCost(j: number): number;
}

/** Takes duals of the problem after one reduction to duals of the problem before it, for optima and certificates alike. */
export type Undo = (recovery: Recovery) => void;

/** Returns whether it changed anything. */
export type Rule = (reduction: Reduction) => boolean;

/** Bounds that differ by less than this, relative to the numbers behind them, differ by rounding. */
export const ROUNDING = 1e-13;

/** A problem part of the way through presolve. The matrices stay as stated; rules strike out rows and variables. */
export class Reduction {
  /** Column i of this is row i of A. */
  readonly byRow: SparseMatrix;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Less what removed variables contribute through A. */
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** The size of those contributions, to tell a conflict from their rounding. */
  readonly rowShiftSize: Float64Array;
  /** The values of removed variables; zero for the rest. */
  readonly x: Float64Array;
  readonly variableRemoved: Uint8Array;
  readonly rowRemoved: Uint8Array;
  /** Entries of A that are left in each row. */
  readonly rowLength: Int32Array;
  readonly undos: Undo[] = [];
  /** Rows whose weighted sum no point within the bounds can meet. Once set, presolve ends. */
  conflict: [row: number, weight: number][] | undefined;

  constructor(readonly problem: ProblemData) {
    const { rows, columns } = problem.A;
    this.byRow = transpose(problem.A);
    this.lower = problem.lower.slice();
    this.upper = problem.upper.slice();
    this.rowLower = problem.rowLower.slice();
    this.rowUpper = problem.rowUpper.slice();
    this.rowShiftSize = new Float64Array(rows);
    this.x = new Float64Array(columns);
    this.variableRemoved = new Uint8Array(columns);
    this.rowRemoved = new Uint8Array(rows);
    this.rowLength = new Int32Array(rows);
    for (let i = 0; i < rows; i++) this.rowLength[i] = this.byRow.start[i + 1] - this.byRow.start[i];
  }

  /** Whether the row is still there, and has no quadratic part. */
  isLinearRow(i: number): boolean {
    const { start } = this.problem.rowQ;
    return this.rowRemoved[i] === 0 && start[i] === start[i + 1];
  }

  /** The place in `byRow` of the first entry of row i that is left. */
  firstEntry(i: number): number {
    let p = this.byRow.start[i];
    while (this.variableRemoved[this.byRow.index[p]]) p++;
    return p;
  }

  fixVariable(j: number, value: number): void {
    const { A } = this.problem;
    this.variableRemoved[j] = 1;
    this.x[j] = value;
    for (let p = A.start[j]; p < A.start[j + 1]; p++) {
      const i = A.index[p];
      const shift = A.value[p] * value;
      this.rowLower[i] -= shift;
      this.rowUpper[i] -= shift;
      this.rowShiftSize[i] += Math.abs(shift);
      this.rowLength[i]--;
    }
  }
}
