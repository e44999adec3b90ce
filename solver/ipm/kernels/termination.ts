import { Measures } from "../../cones/kernels/measures";
import { largestMagnitude } from "../../kkt/kernels/pairs";
import { ROUNDING } from "../../model/tolerances";
import { Iterate } from "./iterate";
import { Looks } from "./looks";

/** The proof allows the errors' effect on the objective ten times the tolerance; this stays inside that. */
const EFFECT: f64 = 8;
/** An error must fall to this share of its least value for that to count as progress. */
const FALL = 0.8;
/** After a step this short, weaker signs of infeasibility are believed. */
const JAMMED = 0.02;
// Distances. Near the goal a stall is soon believed; far from it, the gap may have to grow before it can fall.
const NEAR: f64 = 1e2;
const FAR: f64 = 1e4;
/** Leaves some of the iteration limit to the attempts that follow. */
const MOST_ITERATIONS = 300;

/** What the answer must meet, in the units of the problem that the method was given. */
@unmanaged
export class Goal {
  tolerance!: f64;
  absoluteTolerance!: f64;
  /** The gap is measured against the objective with or without this part of its constant, whichever is smaller. */
  statedConstant!: f64;
  /** An objective below this counts as zero. */
  objectiveUnit!: f64;
  /** Whether the optimum is a certificate, and so of no use if it is zero. */
  forCertificate!: bool;
}

/** What the method knows of an iterate. The residuals are relative. */
@unmanaged
export class Progress {
  objective!: f64;
  dualObjective!: f64;
  primal!: f64;
  dual!: f64;
  gap!: f64;
  /** The length of the step that led here. */
  step!: f64;
  /** The worst error, as a multiple of what the goal allows. */
  distance!: f64;
  looks!: i32;
  /** Whether it is the last. */
  stalled!: bool;
}

/** The least of each error so far, the largest sum of duals, the iterations since one of them moved, and other counts. */
@unmanaged
export class Stagnation {
  primal: f64 = Infinity;
  dual: f64 = Infinity;
  gap: f64 = Infinity;
  duals: f64 = 0;
  idle: f64 = 0;
  iterations: i32 = 0;
  /** What is left of the embedding's own residuals. */
  embedded: f64 = 1;
  optima: f64 = 0;
  certificates: f64 = 0;
}

/** Reads the iterate's measures: how near it is to an answer, and whether it is still getting nearer. */
export class Termination {
  record: Stagnation = new Stagnation();
  /** The scaled gap below which there is nothing to gain until the residuals have caught up. */
  leastGap: f64 = 0;
  private readonly measures: Measures = this.iterate.measures;

  /** `patience` is the iterations without progress before the method gives up. */
  constructor(
    private readonly iterate: Iterate,
    private readonly goal: Goal,
    private readonly homogeneous: bool,
    private readonly patience: f64,
  ) {}

  /** Fills in the progress, but for its step. */
  check(progress: Progress): void {
    const measures = this.measures;
    const goal = this.goal;
    const scale = this.iterate.model.objectiveScale;
    const objective = measures.objective / scale + this.iterate.model.data.constant;
    const gap = (measures.complementarity + measures.residualGap) / scale;
    const effect = (measures.complementarity + measures.residualEffect) / scale;
    const size = goal.objectiveUnit + min(abs(objective), abs(objective - goal.statedConstant));
    progress.objective = objective;
    progress.dualObjective = objective - gap;
    progress.primal = measures.statedPrimal / (1 + measures.statedPrimalSize);
    progress.dual = measures.statedDual / scale / (goal.objectiveUnit + measures.statedDualSize / scale);
    progress.gap = abs(gap) / size;
    const allowedGap = min(goal.tolerance * size, goal.absoluteTolerance);
    const relative = max(max(progress.primal, progress.dual), effect / (EFFECT * size)) / goal.tolerance;
    const absolute = max(measures.statedPrimal, measures.statedDual / scale) / goal.absoluteTolerance;
    // Residuals that are down to rounding will fall no further, so only the complementarity is left to reduce.
    const atRounding =
      measures.primal <= ROUNDING * measures.primalSize &&
      measures.dual <= ROUNDING * max(measures.dualSize, measures.sumOfDuals);
    const distance = atRounding
      ? measures.complementarity / scale / allowedGap
      : max(max(relative, absolute), abs(gap) / allowedGap);
    const smallGap = 1e-2 * scale * allowedGap;
    this.leastGap = distance > 1 ? smallGap : 0;
    const isIdle = this.isIdle(distance, smallGap, progress.step);
    const isUseless = goal.forCertificate && abs(objective) + abs(objective - gap) <= 2 * allowedGap;
    progress.distance = distance;
    progress.looks =
      distance <= 1 ? (isUseless ? Looks.Useless : Looks.Optimal) : this.appearance(progress.step, isIdle);
    progress.stalled = progress.looks === Looks.Useless || isIdle || this.isRefusedTooOften(progress.looks);
  }

  /** The method goes on only if the proof refused what it had, and a few more steps may or may not mend that. */
  private isRefusedTooOften(looks: i32): bool {
    if (looks === Looks.Optimal) return ++this.record.optima > this.patience;
    // With quadratic rows the iterates seldom sharpen into a certificate, so waiting for one does not pay.
    const patience = this.patience / (this.homogeneous ? 1 : this.iterate.hasQuadraticRows ? 6 : 2);
    return looks !== Looks.Unfinished && ++this.record.certificates > patience;
  }

  private appearance(step: f64, stalled: bool): i32 {
    const measures = this.measures;
    // The duals may rule out every point within 1 / margin times the size of this one.
    let margin = stalled ? 1.0 : this.record.idle > 0 && step < JAMMED ? 1e-1 : 1e-5;
    if (measures.farkasError * (1 + measures.primalSize) < margin * measures.farkasObjective) return Looks.Infeasible;
    // The point may be 1 / margin times further out than any bound, and the cost have fallen with it.
    margin = stalled ? 1e-3 : 1e-7;
    const hasFallen = (this.record.idle > 1 || this.homogeneous) && -margin * measures.linearCost > measures.dualSize;
    return hasFallen && margin * measures.primalSize > 1 + this.farthestBound() ? Looks.Unbounded : Looks.Unfinished;
  }

  private farthestBound(): f64 {
    let farthest = 0.0;
    for (let k = 0; k < this.iterate.cones.length; k++)
      farthest = max(farthest, largestMagnitude(this.iterate.cones[k].bound, 0, this.iterate.cones[k].count));
    return farthest;
  }

  /** An error that is far below the others, or down to rounding, is no sign of progress when it falls further. */
  private isIdle(distance: f64, smallGap: f64, step: f64): bool {
    const measures = this.measures;
    const record = this.record;
    const primal = max(measures.primal, 5 * ROUNDING * measures.primalSize);
    const dual = max(measures.dual, 5 * ROUNDING * measures.dualSize);
    const gap = max(measures.complementarity + measures.residualEffect, 1e-3 * smallGap);
    // Duals that grow fast are on their way to a distant optimum or to a certificate.
    const dualsGrow = measures.sumOfDuals > 3 * record.duals && distance > FAR && !this.iterate.hasQuadraticRows;
    // On the way to a certificate only the embedding's own residuals fall, by the share of each step that is taken.
    record.embedded *= max(0.01, 1 - step);
    const embeddingMoves = this.homogeneous && step > 0.1 && distance > NEAR && record.embedded > 1e-30;
    const moves = primal < FALL * record.primal || dual < FALL * record.dual || dualsGrow || embeddingMoves;
    record.idle = moves || gap < FALL * record.gap ? 0 : record.idle + 1;
    if (primal < FALL * record.primal) record.primal = primal;
    if (dual < FALL * record.dual) record.dual = dual;
    if (dualsGrow) record.duals = measures.sumOfDuals;
    // The gap may grow while the residuals fall; it is then judged from its new level.
    if (gap < FALL * record.gap || (moves && distance > FAR)) record.gap = gap;
    const isIdle = record.idle > (distance < NEAR ? this.patience / 3 : this.patience);
    return isIdle || !(distance < Infinity) || ++record.iterations > MOST_ITERATIONS;
  }
}
