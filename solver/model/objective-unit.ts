import type { ProblemData } from "./problem.js";

/**
 * The size below which an objective counts as zero: 1, or the geometric mean of its coefficients if that is smaller.
 * So an objective of size 1e-8 is still solved to a relative tolerance.
 */
export function objectiveUnit({ c, Q }: ProblemData): number {
  let logarithms = 0;
  let count = 0;
  for (let j = 0; j < c.length; j++) {
    const first = Q.start[j];
    const curvature = first < Q.start[j + 1] && Q.index[first] === j ? Q.value[first] : 0;
    const size = Math.abs(c[j]) + Math.abs(curvature);
    if (size === 0) continue;
    logarithms += Math.log(size);
    count++;
  }
  return logarithms < 0 ? Math.exp(logarithms / count) : 1;
}
