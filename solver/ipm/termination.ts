import type { Settings } from "../model/settings.js";
import type { Iterate } from "./iterate.js";
import { Measure } from "./kernels/slots.js";
import type { Strategy } from "./strategy.js";

/** What the answer must meet, in the units of the problem that the method was given. */
export interface Goal extends Pick<Settings, "tolerance" | "absoluteTolerance"> {
  /** The gap is measured against the objective with each of these constants, whichever leaves it smaller. */
  readonly constants: readonly [number, number];
  /** An objective below this counts as zero. */
  readonly objectiveUnit: number;
}

/** The objectives are without a constant, and the residuals are relative. */
export interface Progress {
  objective: number;
  dualObjective: number;
  primal: number;
  dual: number;
  gap: number;
}

/** What a point looks like. Only the proof can say what it is. */
export type Verdict = "optimal" | "unfinished" | Suspicion;
/** Why there is no optimum in sight. */
export type Suspicion = "infeasible" | "unbounded" | "stalled";

/** The proof allows the errors' effect on the objective ten times the tolerance; this stays inside that. */
const EFFECT = 8;
/** An error must fall to this share of its least value for that to count as progress. */
const FALL = 0.8;
/** After a step this short, weaker signs of infeasibility are believed. */
const JAMMED = 0.02;
// Distances. Near the goal a stall is soon believed; far from it, the gap may have to grow before it can fall.
const NEAR = 1e2;
const FAR = 1e4;
/** A residual this small beside the point is down to rounding. */
const ROUNDING = 1e-14;
/** The margins at which a point is put to the proof as a certificate. */
const MARGIN = { infeasible: 1e-5, jammed: 1e-1, unbounded: 1e-7 };

/** Reads the iterate's measures: how near it is to an answer, and whether it is still getting nearer. */
export class Termination {
  readonly progress: Progress = { objective: 0, dualObjective: 0, primal: 0, dual: 0, gap: 0 };
  /** The worst error as a multiple of what the goal allows. */
  distance = Infinity;
  /** A scaled gap that is well within the goal. */
  private smallGap = 0;
  /** The least of each error so far, the largest sum of duals, and the points since one of them last moved. */
  readonly state = { primal: Infinity, dual: Infinity, gap: Infinity, size: 0, idle: 0, points: 0 };
  private readonly farthestBound: number;

  constructor(
    private readonly iterate: Iterate,
    private readonly goal: Goal,
    private readonly strategy: Strategy,
  ) {
    this.farthestBound = iterate.kernels.largestMagnitude(iterate.sides.bound, 0, iterate.sides.count);
  }

  /** The scaled gap below which there is nothing to gain until the residuals have caught up. */
  get leastGap(): number {
    return this.distance > 1 ? this.smallGap : 0;
  }

  /** Takes the length of the step that led to the point. */
  judge(step: number): Verdict {
    this.measureProgress();
    if (!Number.isFinite(this.distance)) return "stalled";
    this.trackProgress();
    const { patience, mostIterations } = this.strategy;
    if (this.state.idle > (this.distance < NEAR ? patience / 3 : patience)) return "stalled";
    if (++this.state.points > mostIterations) return "stalled";
    if (this.distance <= 1) return "optimal";
    if (this.looksInfeasible(this.state.idle > 0 && step < JAMMED ? MARGIN.jammed : MARGIN.infeasible))
      return "infeasible";
    return this.state.idle > 1 && this.looksUnbounded(MARGIN.unbounded) ? "unbounded" : "unfinished";
  }

  /** Whether the duals rule out every point within 1 / `margin` times the size of this one. */
  private looksInfeasible(margin: number): boolean {
    const { measures } = this.iterate;
    return measures[Measure.FarkasError] * (1 + measures[Measure.PrimalSize]) < margin * measures[Measure.FarkasWorth];
  }

  /** Whether the point is 1 / `margin` times further out than any bound, and the cost has fallen with it. */
  private looksUnbounded(margin: number): boolean {
    const { measures } = this.iterate;
    const fall = -margin * measures[Measure.LinearCost];
    return margin * measures[Measure.PrimalSize] > 1 + this.farthestBound && fall > measures[Measure.DualSize];
  }

  /** The likeliest cause of a stall. */
  suspicion(): Suspicion {
    if (this.looksInfeasible(1)) return "infeasible";
    if (this.looksUnbounded(1e-3)) return "unbounded";
    return this.state.primal > 1e-6 ? "infeasible" : "stalled";
  }

  private measureProgress(): void {
    const { measures, objectiveScale } = this.iterate;
    const { tolerance, absoluteTolerance = Infinity, constants, objectiveUnit } = this.goal;
    const { progress } = this;
    const objective = measures[Measure.Objective] / objectiveScale;
    const gap = (measures[Measure.Complementarity] + measures[Measure.ResidualGap]) / objectiveScale;
    const effect = (measures[Measure.Complementarity] + measures[Measure.ResidualEffect]) / objectiveScale;
    const primal = measures[Measure.StatedPrimal];
    const dual = measures[Measure.StatedDual] / objectiveScale;
    const size = objectiveUnit + Math.min(Math.abs(objective + constants[0]), Math.abs(objective + constants[1]));
    progress.objective = objective;
    progress.dualObjective = objective - gap;
    progress.primal = primal / (1 + measures[Measure.StatedPrimalSize]);
    progress.dual = dual / (objectiveUnit + measures[Measure.StatedDualSize] / objectiveScale);
    progress.gap = Math.abs(gap) / size;
    this.distance = Math.max(
      Math.max(progress.primal, progress.dual, progress.gap, effect / (EFFECT * size)) / tolerance,
      Math.max(primal, dual, Math.abs(gap)) / absoluteTolerance,
    );
    this.smallGap = 1e-2 * objectiveScale * Math.min(tolerance * size, absoluteTolerance);
  }

  /** An error that is far below the others, or down to rounding, is no sign of progress when it falls further. */
  private trackProgress(): void {
    const { measures } = this.iterate;
    const { state } = this;
    const primal = Math.max(measures[Measure.Primal], ROUNDING * measures[Measure.PrimalSize]);
    const dual = Math.max(measures[Measure.Dual], ROUNDING * measures[Measure.DualSize]);
    const gap = Math.max(measures[Measure.Complementarity] + measures[Measure.ResidualEffect], 1e-3 * this.smallGap);
    state.idle++;
    if (primal < FALL * state.primal) {
      state.primal = primal;
      state.idle = 0;
    }
    if (dual < FALL * state.dual) {
      state.dual = dual;
      state.idle = 0;
    }
    // Duals that grow fast are on their way to a distant optimum or to a certificate.
    if (measures[Measure.SumOfDuals] > 3 * state.size && this.distance > FAR && !this.iterate.curved) {
      state.size = measures[Measure.SumOfDuals];
      state.idle = 0;
    }
    // The gap may grow while the residuals fall; it is then judged from its new level.
    if (gap < FALL * state.gap || (state.idle === 0 && this.distance > FAR)) {
      state.gap = gap;
      state.idle = 0;
    }
  }
}
