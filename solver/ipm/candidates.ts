import type { Workspace } from "../linalg/workspace.js";
import type { Clock } from "../model/clock.js";
import type { Claim, Vectors } from "../model/vectors.js";
import { COUNT, T } from "../tune.js";
import type { Iterate } from "./iterate.js";
import type { Point } from "./kernels.generated.js";
import type { LinearSystem } from "./linear-system.js";
import { Polish } from "./polish.js";
import type { Suspicion, Termination, Verdict } from "./termination.js";

// Distances are multiples of the tolerance.
/** From here on the active set is usually clear, and finishing on it saves the last iterations. */
const NEAR = T("early", 1e3);
/** A stalled point that is further out than this is not worth finishing. */
const HOPELESS = 1e6;
/** A finish that failed is tried again once the point is this much nearer. */
const RETRY = T("retry", 1e-2);
/** How many guesses at the active set each kind of point is worth. */
const GUESSES = { near: T("g1", 1), optimal: T("guesses", 3), stalled: 8 };

type Entries = Pick<Point, "value" | "dual">;

/** Whether vectors settle the matter. */
export type Accepts = (claim: Claim, vectors: Vectors) => boolean;

/** Turns promising iterates into candidates for an answer, and keeps the best point. */
export class Candidates {
  readonly state = { bestDistance: Infinity, polishedAt: Infinity, refusals: 0 };
  readonly best: Entries;
  private readonly spare: Entries;
  private readonly polish: Polish;

  constructor(
    workspace: Workspace,
    private readonly iterate: Iterate,
    system: LinearSystem,
    private readonly termination: Termination,
    private readonly clock: Clock,
    /** How many certificates may be refused before the suspicion is handed on. */
    private readonly refusalsAllowed: number,
  ) {
    const { size } = iterate.model;
    this.polish = new Polish(workspace, iterate, system);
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
        return worthPolishing && !iterate.curved && this.offerPolished(GUESSES.near, accepts) ? "accepted" : undefined;
      case "optimal":
        if ((worthPolishing || state.polishedAt > 1) && this.offerPolished(GUESSES.optimal, accepts)) return "accepted";
        return accepts("optimal", this.vectorsOf(iterate.point)) ? "accepted" : undefined;
      case "stalled":
        if (distance < HOPELESS && this.offerPolished(GUESSES.stalled, accepts)) return "accepted";
        return accepts("optimal", this.bestPoint()) ? "accepted" : termination.suspicion();
      default: {
        const claim = verdict === "infeasible" ? "primal_infeasible" : "dual_infeasible";
        if (accepts(claim, this.vectorsOf(iterate.point))) return "accepted";
        return ++state.refusals > this.refusalsAllowed ? verdict : undefined;
      }
    }
  }

  private offerPolished(guesses: number, accepts: Accepts): boolean {
    this.state.polishedAt = this.termination.distance;
    const phase = this.clock.enter("polish");
    const vectors = this.polish.run(guesses);
    this.clock.enter(phase);
    return vectors !== undefined && accepts("optimal", vectors) && ++COUNT.polished > 0;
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
