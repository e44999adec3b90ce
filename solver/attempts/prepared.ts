import type { ConvexityReport } from "../convexity/check.js";
import type { KktSystem } from "../kkt/kernels.generated.js";
import { MemoryError } from "../linalg/memory-error.js";
import { type SparseMatrix, sameBytes } from "../linalg/sparse.js";
import type { Workspace } from "../linalg/workspace.js";
import type { Data } from "../model/kernels.generated.js";
import { Phase } from "../model/phases.js";
import { placeProblem } from "../model/placed.js";
import type { Problem } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import type { Vectors } from "../model/vectors.js";
import { Polish } from "../polish/kernels.generated.js";
import { polished } from "../polish/polish.js";
import { type CheckedPoint, checkPlacedPoint, isFinal } from "./answer.js";
import { kktSystem, order, type Resources } from "./system.js";

/** A larger form is quick to set up again, beside one factorisation. */
const KEPT_BYTES = 16 * 2 ** 20;
/** Scaling a problem and listing its factor take about as long as this many factorisations with their solves. */
export const SET_UP = 3;

interface Placed {
  readonly system: KktSystem;
  readonly polish: Polish;
  readonly matrices: Data;
}

/**
 * What depends on a problem's matrices alone, kept while only costs and bounds change: the verdict on convexity, and in
 * the workspace the scaled KKT system with its last factor. It is not presolved, since presolve depends on all the data.
 */
export class Prepared {
  /** In factorisations, for the caller to read and reset. */
  work = 0;
  private problem: Problem | undefined;
  private report: ConvexityReport | undefined;
  private placed: Placed | undefined;

  /** Comes first for each problem. */
  convexity(problem: Problem, check: () => ConvexityReport): ConvexityReport {
    const before = this.problem;
    if (!before || !sameMatrices(before, problem)) this.report = this.placed = undefined;
    // Warnings name their rows.
    else if (this.report?.warnings.length && before.rowNames !== problem.rowNames) this.report = undefined;
    this.problem = problem;
    this.report ??= check();
    return this.report;
  }

  /** The primal-dual active-set method (Hintermüller, Ito and Kunisch, 2002), from the start's active set. */
  solveActiveSet(start: Vectors, guesses: number, settings: Settings, resources: Resources): CheckedPoint | undefined {
    const problem = this.problem as Problem;
    const { workspace, clock } = resources;
    const placed = (workspace.resident === this && this.placed) || this.place(problem, resources);
    if (!placed) return undefined;
    const system = this.system(workspace) as KktSystem;
    const before = system.factorisations;
    try {
      clock.enter(Phase.polish);
      const point = system.scaled.scale(start);
      const effort = { guesses, revisable: Infinity, exact: false };
      for (const { vectors } of point ? polished(placed.polish, placed.polish.startFrom(point), effort) : []) {
        clock.enter(Phase.proof);
        const answer = checkPlacedPoint(problem, system.model.data, vectors, settings);
        if (isFinal(answer)) return answer;
      }
      return undefined;
    } finally {
      this.work += system.factorisations - before;
    }
  }

  /** Leaves the workspace to the interior-point method, unless it takes little of it. */
  makeRoom(workspace: Workspace): void {
    const isLarge = workspace.bytesInUse > Math.min(KEPT_BYTES, workspace.limit / 64);
    if (workspace.resident === this && isLarge) workspace.evict();
  }

  /** The system with this problem's costs and bounds, if it is still in the workspace. */
  system(workspace: Workspace): KktSystem | undefined {
    const { problem, placed } = this;
    if (!problem || !placed || workspace.resident !== this) return undefined;
    placed.system.scaled.update(placeProblem(workspace, problem, placed.matrices));
    return placed.system;
  }

  /** Gives nothing if it does not fit, as the presolved problem still may. */
  private place(problem: Problem, resources: Resources): Placed | undefined {
    const { workspace } = resources;
    this.work += SET_UP;
    try {
      this.placed = workspace.keep(this, () => {
        const matrices = placeProblem(workspace, problem);
        const system = kktSystem(resources, order(resources, matrices));
        return { system, polish: Polish.create(workspace, system, undefined), matrices };
      });
      return this.placed;
    } catch (error) {
      if (error instanceof MemoryError) return undefined;
      throw error;
    }
  }
}

/** The finite sides of a quadratic row count too, since they say which way it must curve. */
function sameMatrices(one: Problem, other: Problem): boolean {
  if (one.sense !== other.sense || !sameMatrix(one.Q, other.Q) || !sameMatrix(one.A, other.A)) return false;
  const a = one.rowQ;
  const b = other.rowQ;
  if (a !== b && !(["start", "i", "j", "value"] as const).every((list) => sameBytes(a[list], b[list]))) return false;
  for (let r = 0; a.start[r] < a.value.length; r++) {
    if (a.start[r] < a.start[r + 1] && sidesOf(one, r) !== sidesOf(other, r)) return false;
  }
  return !one.cones === !other.cones;
}

function sidesOf({ rowLower, rowUpper }: Problem, row: number): number {
  return Number(rowLower[row] > -Infinity) + 2 * Number(rowUpper[row] < Infinity);
}

function sameMatrix(a: SparseMatrix, b: SparseMatrix): boolean {
  if (a === b) return true;
  return a.rows === b.rows && sameBytes(a.start, b.start) && sameBytes(a.index, b.index) && sameBytes(a.value, b.value);
}
