import { type Problem, senseSign } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import { AIMED_SHARE, MOST_GAP_ROUNDING } from "../model/tolerances.js";
import type { Vectors } from "../model/vectors.js";
import type { OptimalityProof } from "../proof/optimality.js";
import { type Answer, type Certificate, type CheckedPoint, checkPoint, isFinal } from "./answer.js";

export interface KeptState {
  readonly best?: Vectors;
  readonly furthest?: Vectors;
  readonly faint?: Certificate;
}

/** The best of the answers that were not final: guides for later attempts, and what is left if none does better. */
export class Kept {
  /** The point that came nearest to being final. */
  best: CheckedPoint | undefined;
  /** Of the points with a small primal residual, the one with the best objective. */
  furthest: CheckedPoint | undefined;
  private faint: Certificate | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly settings: Settings,
    { best, furthest, faint }: KeptState = {},
  ) {
    this.best = best && checkPoint(problem, best, settings);
    this.furthest = furthest && checkPoint(problem, furthest, settings);
    this.faint = faint;
  }

  /** The best point, if it passed the proof and no feasible point has shown it to be wrong. */
  get proven(): CheckedPoint | undefined {
    const { best, furthest } = this;
    if (!best?.proof.holds) return undefined;
    const margin = MOST_GAP_ROUNDING * this.settings.tolerance * (1 + Math.abs(best.proof.objective));
    const isBeaten =
      furthest && furthest.proof.doubts.violation <= 1 / AIMED_SHARE && this.gain(furthest, best) > margin;
    return isBeaten ? undefined : best;
  }

  /** The answer when every attempt has been made. */
  get last(): Answer | undefined {
    return this.proven ?? this.faint;
  }

  /** Returns an answer if there is no more reason to look for a better one. */
  offer(answer: Answer | undefined): Answer | undefined {
    if (!answer || isFinal(answer)) return answer;
    if (answer.claim !== "optimal") this.faint ??= answer;
    else {
      if (!this.best || rank(answer.proof) < rank(this.best.proof)) this.best = answer;
      const [primal] = answer.proof.checks;
      if (primal.value <= primal.limit && (!this.furthest || this.gain(answer, this.furthest) > 0))
        this.furthest = answer;
    }
    // A faint conflict explains why no point does better.
    return this.faint && this.proven;
  }

  save(): KeptState {
    return { best: this.best?.vectors, furthest: this.furthest?.vectors, faint: this.faint };
  }

  private gain(point: CheckedPoint, other: CheckedPoint): number {
    return senseSign(this.problem) * (other.proof.objective - point.proof.objective);
  }
}

/** Lower for a proof that holds with less doubt, or else for one whose checks fail by fewer digits in all. */
function rank({ holds, doubt, checks }: OptimalityProof): number {
  if (holds) return -1 / doubt;
  const digits = checks.reduce((sum, { value, limit }) => sum + Math.log10(Math.max(1, value / limit)), 0);
  return Number.isFinite(digits) && checks.every(({ limit }) => limit < Infinity) ? digits : Infinity;
}
