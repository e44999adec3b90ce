import { Looks } from "../ipm/kernels/looks.js";
import type { InteriorPoint, ProgressFields } from "../ipm/kernels.generated.js";
import type { KktSystem } from "../kkt/kernels.generated.js";
import { Phase } from "../model/phases.js";
import type { Candidate, Claim } from "../model/vectors.js";
import { type Effort, polished } from "../polish/polish.js";
import { Estimates } from "./kernels.generated.js";

// Distances are multiples of the tolerance.
/** From here on the active set is usually clear, and polishing saves the last iterations. */
const NEAR = 1e3;
/** It is clear sooner if a step changes no more of it than this, once the point has a correct digit. */
const SETTLED = { changes: 2, distance: 1e7 };
/** A polish that failed is tried again once the point is this much nearer. */
const RETRY = 1e-2;
const EFFORT = {
  near: { guesses: 3, revisable: 5, exact: false },
  optimal: { guesses: 3, revisable: 10, exact: true },
  stalled: { guesses: 8, revisable: Infinity, exact: true },
};
const NEARLY_FEASIBLE = 1e-6;
/** Powers of two, which add no rounding, from 1e6 to 4e9. */
const PENALTIES = [20, 23, 26, 29, 32].map((exponent) => 2 ** exponent);
/** An iteration of fewer flops than this costs less than a millisecond, and one more is worth a second polish. */
const CHEAP_FLOPS = 1e6;

/** Turns promising iterates into candidates for an answer. Each lasts until the next is made. */
export class Candidates {
  readonly estimates: Estimates;
  state = { bestDistance: Infinity, polishedAt: Infinity, optimalIterates: 0 };
  private readonly hasQuadraticRows: boolean;
  private readonly hasCones: boolean;

  constructor(
    method: InteriorPoint,
    private readonly system: KktSystem,
  ) {
    const { rowQ, cones } = system.model.data;
    this.estimates = Estimates.create(method.$workspace, method);
    this.hasQuadraticRows = rowQ.value.length > 0;
    this.hasCones = cones.sizes.length > 0;
  }

  /** The iterate that came nearest to an optimum. */
  get best(): Candidate {
    return { claim: "optimal", vectors: this.estimates.vectors(true) };
  }

  /** Each is made only if the one before was refused. */
  of(progress: ProgressFields): Iterable<Candidate> {
    const { distance, looks, stalled } = progress;
    const { state, estimates } = this;
    if (distance < state.bestDistance) {
      state.bestDistance = distance;
      estimates.keepAsBest();
    }
    if (looks === Looks.Useless) return [];
    if (stalled || looks !== Looks.Unfinished) return this.ofLateIterate(progress);
    if (this.hasQuadraticRows) return [];
    const isSettled = progress.step > 0 && !this.hasCones && estimates.guessActive() <= SETTLED.changes;
    const isClear = distance < (isSettled ? SETTLED.distance : NEAR);
    return isClear && distance < RETRY * state.polishedAt ? this.polished(distance, EFFORT.near) : [];
  }

  private *ofLateIterate({ distance, primal, looks, stalled }: ProgressFields): Generator<Candidate> {
    const { state, estimates } = this;
    const current = (claim: Claim): Candidate => ({ claim, vectors: estimates.vectors(false) });
    if (looks === Looks.Infeasible) yield current("primal_infeasible");
    if (looks === Looks.Unbounded) yield current("dual_infeasible");
    if (stalled) {
      if (distance < Infinity) yield* this.polished(distance, EFFORT.stalled, estimates.current(true));
      for (const weight of primal < NEARLY_FEASIBLE ? PENALTIES : []) {
        const estimate = estimates.penalised(weight);
        if (estimate) yield* this.polished(distance, EFFORT.optimal, estimate);
      }
      yield this.best;
      if (distance > state.bestDistance) yield current("optimal");
    } else if (looks === Looks.Optimal) {
      if (distance < RETRY * state.polishedAt || state.polishedAt > 1) yield* this.polished(distance, EFFORT.optimal);
      const waits = state.optimalIterates++ === 0 && this.system.layout.flops < CHEAP_FLOPS;
      if (!waits) yield current("optimal");
    }
  }

  private *polished(distance: number, effort: Effort, estimate = this.estimates.current(false)): Generator<Candidate> {
    const { watch } = this.system.$workspace;
    this.state.polishedAt = distance;
    watch.enter(Phase.polish);
    this.estimates.guessActive();
    yield* polished(this.estimates.polish, estimate, effort);
    watch.enter(Phase.steps);
  }
}
