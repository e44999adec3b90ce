import { transpose } from "../linalg/sparse.js";
import { OBJECTIVE, ProblemBuilder } from "./builder.js";
import type { ConflictMember } from "./explanation.js";
import type { Problem } from "./problem.js";
import type { Solution } from "./solution.js";
import { type Vectors, zeroVectors } from "./vectors.js";

/** Some of a problem's limits: the other bounds are infinite, and the other cones are not listed. */
export interface Subsystem extends Pick<Problem, "lower" | "upper" | "rowLower" | "rowUpper"> {
  readonly cones: ReadonlySet<number>;
}

export interface PhaseOne {
  /** Its last variable is t. */
  readonly problem: Problem;
  /** A solution's point and its duals on rows and cones, in the stated problem's numbering. */
  recover(solution: Solution): Vectors;
}

/**
 * Minimises t ≥ 0, where each limit gives way by its `slope` times t: a lower bound (side 1), an upper one (−1), or a
 * cone's head (1). Given a subsystem, it leaves out what that does not use. Otherwise variables and rows keep their numbers.
 */
export function phaseOne(
  problem: Problem,
  slope: (type: ConflictMember["type"], index: number, side: number) => number,
  subsystem?: Subsystem,
): PhaseOne {
  const { rowQ, cones } = problem;
  const { lower, upper, rowLower, rowUpper } = subsystem ?? problem;
  const builder = new ProblemBuilder();
  const variables = new Map<number, number>();
  const place = (j: number): number => {
    const k = variables.get(j) ?? builder.addVariable("", lower[j], upper[j]);
    variables.set(j, k);
    return k;
  };
  if (!subsystem) for (const j of lower.keys()) place(j);

  const A = transpose(problem.A);
  const kept = [...rowLower.keys()].filter((i) => !subsystem || rowLower[i] > -Infinity || rowUpper[i] < Infinity);
  // A row with two bounds that gives way is written twice, the second time for its upper bound.
  const isSplit = (i: number): boolean =>
    rowUpper[i] - rowLower[i] < Infinity && slope("row", i, 1) + slope("row", i, -1) > 0;
  const rows = [...kept, ...kept.filter(isSplit)];
  for (const [row, i] of rows.entries()) {
    const isFirst = row < kept.length;
    builder.addRow("", isFirst ? rowLower[i] : -Infinity, isFirst && isSplit(i) ? Infinity : rowUpper[i]);
    for (let p = A.start[i]; p < A.start[i + 1]; p++) builder.addLinear(row, place(A.index[p]), A.value[p]);
    for (let p = rowQ.start[i]; p < rowQ.start[i + 1]; p++) {
      builder.addQuadratic(row, place(rowQ.i[p]), place(rowQ.j[p]), rowQ.value[p]);
    }
  }
  const coneRows: number[] = [];
  const heads: [row: number, slope: number][] = [];
  const F = cones && transpose(cones.F);
  for (let k = 0, first = 0; cones && F && k < cones.sizes.length; first += cones.sizes[k++]) {
    if (subsystem && !subsystem.cones.has(k)) continue;
    builder.cones.open("", cones.types[k]);
    for (let e = first; e < first + cones.sizes[k]; e++) {
      const row = builder.cones.addRow(cones.g[e]);
      coneRows.push(e);
      if (e === first || (e === first + 1 && cones.types[k] === "rotated")) heads.push([row, slope("cone", k, 1)]);
      for (let p = F.start[e]; p < F.start[e + 1]; p++) builder.cones.addTerm(row, place(F.index[p]), F.value[p]);
    }
  }

  const t = builder.addVariable("", 0, Infinity);
  builder.addLinear(OBJECTIVE, t, 1);
  for (const [row, i] of rows.entries()) {
    const side = builder.rowLower[row] > -Infinity ? 1 : -1;
    builder.addLinear(row, t, side * slope("row", i, side));
  }
  for (const [row, value] of heads) builder.cones.addTerm(row, t, value);
  for (const [j, k] of variables) {
    for (const side of [1, -1].filter((side) => slope("variable", j, side) > 0)) {
      const row = builder.addRow("", side > 0 ? lower[j] : -Infinity, side > 0 ? Infinity : upper[j]);
      (side > 0 ? builder.lower : builder.upper)[k] = -side * Infinity;
      builder.addLinear(row, k, 1);
      builder.addLinear(row, t, side * slope("variable", j, side));
    }
  }
  return {
    problem: builder.build(),
    recover(solution: Solution): Vectors {
      const vectors = zeroVectors(problem);
      for (const [j, k] of variables) vectors.x[j] = solution.variables.values[k];
      for (const [row, i] of rows.entries()) vectors.y[i] += solution.constraints.duals[row];
      for (const [row, e] of coneRows.entries()) vectors.w[e] = solution.cones?.duals[row] ?? 0;
      return vectors;
    },
  };
}
