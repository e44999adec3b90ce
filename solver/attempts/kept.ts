import { type Problem, senseSign } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import { AIMED_SHARE, MOST_GAP_ROUNDING } from "../model/tolerances.js";
import type { Vectors } from "../model/vectors.js";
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

  /** The best point, if it passed the proof. */
  get proven(): CheckedPoint | undefined {
    return this.best?.proof.holds && !this.isBeaten(this.best) ? this.best : undefined;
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
      const [primal] = answer.proof.checks;
      if (primal.value <= primal.limit && (!this.furthest || this.gain(answer, this.furthest) > 0))
        this.furthest = answer;
      if (!this.best || this.rank(answer) < this.rank(this.best)) this.best = answer;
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

  /** Whether a feasible point has shown that this one is no optimum, whatever its proof says. */
  private isBeaten(point: CheckedPoint): boolean {
    const { furthest } = this;
    if (!furthest || !(furthest.proof.holds || furthest.proof.doubts.violation <= 1 / AIMED_SHARE)) return false;
    const margin = MOST_GAP_ROUNDING * this.settings.tolerance * (1 + Math.abs(point.proof.objective));
    return this.gain(furthest, point) > margin;
  }

  /** Lower for a proof that stands with less doubt, or else for one whose checks fail by fewer digits in all. */
  private rank(point: CheckedPoint): number {
    const { holds, doubt, checks } = point.proof;
    if (holds) return this.isBeaten(point) ? Number.MAX_VALUE : -1 / doubt;
    const digits = checks.reduce((sum, { value, limit }) => sum + Math.log10(Math.max(1, value / limit)), 0);
    return Number.isFinite(digits) && checks.every(({ limit }) => limit < Infinity) ? digits : Infinity;
  }
}
