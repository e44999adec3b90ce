import { fromTriplets, TripletList } from "../linalg/sparse.js";
import { OBJECTIVE } from "../model/builder.js";
import { Entries } from "../model/entries.js";
import type { SolveAux } from "../model/hooks.js";
import type { Problem } from "../model/problem.js";
import type { DoubtfulForm } from "./form.js";
import type { Ranges } from "./harmless.js";

/** Keeps the raised forms clear of the convexity check's rounding. */
const MARGIN = 1.25;
const STEPS = 3;
/** A bound that is further than this many open distances counts as missing. */
const FARTHEST_BOUND = 1e4;
/** A step that goes less than this share of the way to its centre has been held back by the problem. */
const HELD_BACK = 1e-3;

export interface Point {
  readonly x: Float64Array;
  /** The rows' duals. */
  readonly y: ArrayLike<number>;
}

/**
 * The convex-concave procedure (Yuille and Rangarajan, 2003). Each step is a convex solve, which moves only where the
 * problem is flat or curves the wrong way, and takes along whatever other variables the rows tie to that move.
 */
export class Descent {
  /** For each variable, the most that a doubtful form needs added to its square to be convex. */
  private readonly curvature: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly doubtful: readonly DoubtfulForm[],
    private readonly solveAux: SolveAux,
  ) {
    this.curvature = new Float64Array(problem.c.length);
    for (const { squares } of doubtful) {
      for (const [j, square] of squares) this.curvature[j] = Math.max(this.curvature[j], square);
    }
  }

  /** A feasible point that is no worse than the centre, if that is feasible. Undefined where the solve finds none. */
  step(centre: Float64Array): Point | undefined {
    const { status, variables, constraints } = this.solveAux(majorant(this.problem, this.doubtful, centre));
    return status === "optimal" ? { x: Float64Array.from(variables.values), y: constraints.duals } : undefined;
  }

  /**
   * The feasible points met from distant, opposite starts around x. With no bound in the way, a start is far
   * enough for the curvature to be worth `gain`.
   */
  *around(x: Float64Array, ranges: Ranges, gain: number): Generator<Point> {
    let moved = false;
    for (const phase of [1, -1, 2, -2]) {
      // One pattern may happen to lie across the wrong curvature, so a second is tried if it moved nothing.
      if (phase === 2 && moved) return;
      let centre = this.distantStart(x, ranges, phase, gain);
      for (let step = 0; step < STEPS; step++) {
        const point = this.step(centre);
        if (!point) break;
        yield point;
        if (this.distance(point.x, x) <= HELD_BACK * this.distance(centre, x)) break;
        centre = point.x;
        moved = true;
      }
    }
  }

  /** Moves each doubtful variable by most of its range, in a fixed irregular pattern that no symmetry cancels. */
  private distantStart(x: Float64Array, { lower, upper }: Ranges, phase: number, gain: number): Float64Array {
    return x.map((value, j) => {
      if (this.curvature[j] === 0) return value;
      const pattern = Math.sin(phase * (2.4 * j * j + 1.7 * j + 1.3));
      const open = Math.sqrt((2 * gain) / this.curvature[j]);
      const width = upper[j] - lower[j];
      return value + pattern * (width <= FARTHEST_BOUND * open ? width : open + Math.abs(value));
    });
  }

  private distance(a: Float64Array, b: Float64Array): number {
    return this.curvature.reduce((most, entry, j) => Math.max(most, Math.sqrt(entry) * Math.abs(a[j] - b[j])), 0);
  }
}

/**
 * The problem with ½ Σ squareⱼ·(xⱼ - centreⱼ)² added to each doubtful form. It is convex, agrees with the stated problem
 * at the centre and is stricter elsewhere, so its feasible points are feasible as stated.
 */
function majorant(problem: Problem, doubtful: readonly DoubtfulForm[], centre: Float64Array): Problem {
  const { rows, columns } = problem.A;
  const [Q, A] = [problem.Q, problem.A].map((matrix) => new TripletList().addMatrix(matrix));
  const [c, rowLower, rowUpper] = [problem.c, problem.rowLower, problem.rowUpper].map((values) => values.slice());
  const rowQ = new Entries();
  const { start, i, j, value } = problem.rowQ;
  for (let r = 0; r < rows; r++) for (let p = start[r]; p < start[r + 1]; p++) rowQ.add(r, i[p], j[p], value[p]);
  let { constant } = problem;
  for (const { form, squares } of doubtful) {
    for (const [k, square] of squares) {
      const added = MARGIN * form.sign * square;
      if (form.row === OBJECTIVE) {
        Q.add(k, k, added);
        c[k] -= added * centre[k];
        constant += 0.5 * added * centre[k] ** 2;
      } else {
        rowQ.add(form.row, k, k, added);
        A.add(form.row, k, -added * centre[k]);
        rowLower[form.row] -= 0.5 * added * centre[k] ** 2;
        rowUpper[form.row] -= 0.5 * added * centre[k] ** 2;
      }
    }
  }
  const matrices = { Q: fromTriplets(columns, columns, Q), A: fromTriplets(rows, columns, A), rowQ: rowQ.merge(rows) };
  return { ...problem, ...matrices, c, constant, rowLower, rowUpper };
}
