import type { Workspace } from "../linalg/workspace.js";
import type { Clock } from "../model/clock.js";
import type { Claim, Vectors } from "../model/vectors.js";
import type { Iterate } from "./iterate.js";
import type { Point } from "./kernels.generated.js";
import type { Effort, Penalty, Polish } from "./polish.js";
import type { Suspicion, Termination, Verdict } from "./termination.js";

// Distances are multiples of the tolerance.
/** From here on the active set is usually clear, and finishing on it saves the last iterations. */
const NEAR = 1e3;
/** A stalled point that is further out than this is not worth finishing. */
const HOPELESS = 1e6;
/** A finish that failed is tried again once the point is this much nearer. */
const RETRY = 1e-2;
const EFFORT = {
  near: { guesses: 1, revisable: 0 },
  optimal: { guesses: 3, revisable: 10 },
  stalled: { guesses: 8, revisable: Infinity },
};

const NEARLY_FEASIBLE = 1e-6;
/** Powers of two, which add no rounding, from 1e6 to 4e9. */
const PENALTIES = [20, 22, 23, 24, 25, 26, 27, 28, 30, 32].map((exponent) => 2 ** exponent);

interface Allowances {
  /** Certificates that may be refused before the suspicion is handed on. */
  readonly refusals: number;
  /** Iterations beyond the tolerance that an exact finish is worth. */
  readonly secondFinishes: number;
}

type Entries = Pick<Point, "value" | "dual">;

/** Whether vectors settle the matter. */
export type Accepts = (claim: Claim, vectors: Vectors) => boolean;

/** Turns promising iterates into candidates for an answer, and keeps the best point. */
export class Candidates {
  readonly state = { bestDistance: Infinity, polishedAt: Infinity, refusals: 0, secondFinishes: 0 };
  readonly best: Entries;
  private readonly spare: Entries;

  constructor(
    workspace: Workspace,
    private readonly iterate: Iterate,
    private readonly polish: Polish,
    private readonly termination: Termination,
    private readonly clock: Clock,
    private readonly allowed: Allowances,
  ) {
    const { size } = iterate.model;
    this.best = { value: workspace.floats(size), dual: workspace.floats(size) };
    this.spare = { value: workspace.floats(size), dual: workspace.floats(size) };
  }

  /** The point that came nearest to an optimum. */
  bestPoint(): Vectors {
    return this.vectorsOf(this.best);
  }

  /** Returns how the run ends, if it does. */
  offer(verdict: Verdict, accepts: Accepts): "accepted" | Suspicion | undefined {
    const { iterate, termination, state } = this;
    const { distance } = termination;
    if (distance < state.bestDistance) {
      state.bestDistance = distance;
      copy(iterate.point, this.best);
    }
    const worthPolishing = distance < Math.min(NEAR, RETRY * state.polishedAt);
    switch (verdict) {
      case "unfinished":
        return worthPolishing && !iterate.curved && this.offerPolished(EFFORT.near, accepts) ? "accepted" : undefined;
      case "optimal":
        if ((worthPolishing || state.polishedAt > 1) && this.offerPolished(EFFORT.optimal, accepts)) return "accepted";
        if (state.secondFinishes++ < this.allowed.secondFinishes) return undefined;
        return accepts("optimal", this.vectorsOf(iterate.point)) ? "accepted" : undefined;
      case "stalled":
        if (distance < HOPELESS && this.offerPolished(EFFORT.stalled, accepts)) return "accepted";
        if (this.offerPenalised(accepts)) return "accepted";
        return accepts("optimal", this.bestPoint()) ? "accepted" : termination.suspicion();
      default: {
        const claim = verdict === "infeasible" ? "primal_infeasible" : "dual_infeasible";
        if (accepts(claim, this.vectorsOf(iterate.point))) return "accepted";
        return ++state.refusals > this.allowed.refusals ? verdict : undefined;
      }
    }
  }

  private offerPenalised(accepts: Accepts): boolean {
    const row = this.termination.progress.primal < NEARLY_FEASIBLE ? this.polish.runawayRow() : undefined;
    if (row === undefined) return false;
    return PENALTIES.some((weight) => this.offerPolished(EFFORT.optimal, accepts, { row, weight }));
  }

  private offerPolished(effort: Effort, accepts: Accepts, penalty?: Penalty): boolean {
    this.state.polishedAt = this.termination.distance;
    const phase = this.clock.enter("polish");
    const vectors = this.polish.run(effort, penalty);
    this.clock.enter(phase);
    return vectors !== undefined && accepts("optimal", vectors);
  }

  private vectorsOf(entries: Entries): Vectors {
    copy(entries, this.spare);
    return this.iterate.unscale(this.spare);
  }
}

function copy(from: Entries, to: Entries): void {
  to.value.set(from.value);
  to.dual.set(from.dual);
}
