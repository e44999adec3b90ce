import type { Problem } from "../model/problem.js";
import type { Vectors } from "../model/vectors.js";
import { checkInfeasibility } from "../proof/certificates.js";
import { type SolveAux, THINNING } from "./auxiliary.js";
import { aboveNoise, leanCertificate, memberCount, nonzeros } from "./certificate.js";
import { elastic, type Subsystem } from "./elastic.js";

/** Auxiliary problems may add up to this many times the stated one's size, plus an allowance that takes no time. */
const BUDGET_FACTOR = 4;
const ALLOWANCE = 20_000;
/** Another round follows one that kept less than this share of the rows. */
const PROGRESS = 0.8;
/** Deleting members one by one will not make a larger conflict than this readable. */
const MOST_TO_FILTER = 100;
const SURELY_NOISE = 1e-10;

function sizeOf({ A, rowQ }: Problem): number {
  return A.rows + A.columns + A.value.length + rowQ.value.length;
}

/** Looks for a certificate with fewer members. It only ever exchanges one for another that passes the proof. */
export class Thinning {
  private best: Vectors;
  private budget: number;

  constructor(
    private readonly problem: Problem,
    private readonly given: Vectors,
    private readonly solveAux: SolveAux,
  ) {
    this.best = given;
    this.budget = BUDGET_FACTOR * sizeOf(problem) + ALLOWANCE;
  }

  run(): Vectors {
    const { problem, given } = this;
    const lean = leanCertificate(problem, given.x, given.y);
    if (lean && memberCount(lean) <= memberCount(given)) this.best = lean;
    // A solve's weights may be too noisy to pass the proof, and still show which rows to keep for the next.
    for (let rows = nonzeros(this.best.y), before = Infinity; rows.length > 1 && rows.length < PROGRESS * before; ) {
      before = rows.length;
      const weights = this.attempt({ rows, lower: problem.lower, upper: problem.upper });
      rows = weights ? nonzeros(aboveNoise(problem, weights, SURELY_NOISE)) : [];
    }
    const { start } = problem.rowQ;
    const curved = nonzeros(this.best.y).some((row) => start[row + 1] > start[row]);
    if (curved && memberCount(this.best) <= MOST_TO_FILTER) this.deleteMembers();
    return this.best;
  }

  /**
   * With a quadratic row, a least-norm certificate need not be irreducible. So try the conflict without each member in
   * turn, the lightest first (Chinneck and Dravnieks's deletion filter, 1991).
   */
  private deleteMembers(): void {
    const lightestFirst = (weights: Float64Array): number[] =>
      nonzeros(weights).sort((a, b) => Math.abs(weights[a]) - Math.abs(weights[b]));
    for (const row of lightestFirst(this.best.y)) {
      if (this.budget <= 0) return;
      if (this.best.y[row] !== 0) this.attempt(this.membersWithout({ row }));
    }
    for (const variable of lightestFirst(this.best.z)) {
      if (this.budget <= 0) return;
      if (this.best.z[variable] !== 0) this.attempt(this.membersWithout({ variable }));
    }
  }

  private membersWithout({ row, variable }: { row?: number; variable?: number }): Subsystem {
    const { y, z } = this.best;
    return {
      rows: nonzeros(y).filter((other) => other !== row),
      lower: this.problem.lower.map((bound, j) => (z[j] > 0 && j !== variable ? bound : -Infinity)),
      upper: this.problem.upper.map((bound, j) => (z[j] < 0 && j !== variable ? bound : Infinity)),
    };
  }

  /** Keeps the subsystem's certificate, if it has one with fewer members. Returns the solve's weights on rows. */
  private attempt(subsystem: Subsystem): Float64Array | undefined {
    if (this.budget <= 0 || subsystem.rows.length === 0) return undefined;
    const { problem } = this;
    const relaxed = elastic(problem, subsystem);
    // Setting up and checking pass over the whole problem, at a small share of the cost of solving it.
    this.budget -= sizeOf(relaxed.problem) + sizeOf(problem) / 20;
    const solution = this.solveAux(relaxed.problem, THINNING);
    if (solution.reason === "time_limit" || solution.reason === "cancelled") this.budget = 0;
    if (solution.constraints.duals.length === 0) return undefined;
    const { x, y } = relaxed.recover(solution);
    const candidate = leanCertificate({ ...problem, lower: subsystem.lower, upper: subsystem.upper }, x, y);
    const isSmaller = candidate && memberCount(candidate) < memberCount(this.best);
    if (isSmaller && checkInfeasibility(problem, candidate).holds) this.best = candidate;
    return y;
  }
}
