import { INFINITE_BOUND, type Problem } from "../model/problem.js";
import type { Vectors } from "../model/vectors.js";
import { boundOf, exactObjectives } from "../proof/exact-objectives.js";
import { rowSizes } from "../proof/products.js";

/** No dual moves by more than this share of itself, so all keep their signs and their leading digits. */
const NUDGE = 1e-12;

/**
 * Rounding a solution to doubles leaves a gap near the objective's last digit, which an absolute tolerance may not
 * allow. This cancels it by moving the last digits of the duals, each adding at most `room` to the dual residual.
 */
export function closeGap(problem: Problem, vectors: Vectors, room: number): Vectors {
  let gap = exactObjectives(problem, vectors).difference;
  const nudged = (dual: number, size: number, lower: number, upper: number): number => {
    const bound = boundOf(problem, dual, lower, upper);
    if (bound === 0 || Math.abs(bound) >= INFINITE_BOUND) return dual;
    const most = Math.min(NUDGE * Math.abs(dual), room / size);
    const moved = dual + Math.max(-most, Math.min(most, gap / bound));
    gap -= (moved - dual) * bound;
    return moved;
  };
  const sizes = rowSizes(problem);
  const z = vectors.z.map((dual, j) => nudged(dual, 1, problem.lower[j], problem.upper[j]));
  const y = vectors.y.map((dual, i) => nudged(dual, sizes[i], problem.rowLower[i], problem.rowUpper[i]));
  return { x: vectors.x, y, z };
}
