import { copyColumns, emptyColumns } from "../linalg/columns.js";
import type { Workspace } from "../linalg/workspace.js";
import type { ProblemData } from "../model/problem.js";
import { type Kernels, kernelModule, placeRemainder, type Remainder } from "./kernels.generated.js";

/** The duals being recovered, at the original size. */
export interface Recovery {
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** The dual that makes variable j stationary, given the rows' duals so far. */
  reducedCost(j: number): number;
}

/**
 * Takes duals of the problem after one reduction to duals of the problem before it, for optima and certificates alike.
 * It runs when the workspace is gone, so it must not read the Remainder.
 */
export type Undo = (recovery: Recovery) => void;

/** Returns whether it changed anything. */
export type Rule = (reduction: Reduction) => boolean;

/** Bounds that differ by less than this, relative to the numbers behind them, differ by rounding. */
export const ROUNDING = 1e-13;
/** Bounds must be this much closer before a rule takes them to be equal. */
export const COINCIDENT = 1e-15;

/** A problem part of the way through presolve. */
export class Reduction {
  readonly kernels: Kernels;
  readonly remainder: Remainder;
  readonly undos: Undo[] = [];
  /** Rows whose weighted sum no point within the bounds can meet. Once set, presolve ends. */
  conflict: [row: number, weight: number][] | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly problem: ProblemData,
  ) {
    const { rows, columns, value } = problem.A;
    this.kernels = workspace.kernels(kernelModule);
    this.remainder = placeRemainder(workspace, {
      A: copyColumns(workspace, problem.A),
      byRow: emptyColumns(workspace, rows, value.length),
      Q: copyColumns(workspace, problem.Q),
      termStart: workspace.copyInts(problem.rowQ.start),
      lower: workspace.copyFloats(problem.lower),
      upper: workspace.copyFloats(problem.upper),
      rowLower: workspace.copyFloats(problem.rowLower),
      rowUpper: workspace.copyFloats(problem.rowUpper),
      rowShiftSize: workspace.floats(rows),
      x: workspace.floats(columns),
      variableRemoved: workspace.ints(columns),
      rowRemoved: workspace.ints(rows),
      rowLength: workspace.ints(rows),
    });
    this.kernels.listRows(this.remainder);
  }

  /** Calls `apply` for each index that `next` finds from a given one on. Returns whether there was any. */
  applyToFound(next: (from: number) => number, apply: (k: number) => void): boolean {
    const first = next(0);
    for (let k = first; k >= 0 && !this.conflict; k = next(k + 1)) apply(k);
    return first >= 0;
  }

  /** The same, for the linear rows that are left with this many entries. */
  applyToRowsOfLength(length: number, apply: (i: number) => void): boolean {
    const { rowLength, rowRemoved, termStart } = this.remainder;
    return this.applyToFound((from) => {
      let i = rowLength.indexOf(length, from);
      while (i >= 0 && (rowRemoved[i] || termStart[i] < termStart[i + 1])) i = rowLength.indexOf(length, i + 1);
      return i;
    }, apply);
  }

  fixVariable(j: number, value: number): void {
    this.kernels.fixVariable(this.remainder, j, value);
  }
}
