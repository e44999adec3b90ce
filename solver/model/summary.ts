import type { Problem, Sense } from "./problem.js";

export interface ProblemSummary {
  name: string;
  sense: Sense;
  type: "LP" | "QP" | "QCQP" | "SOCP";
  variables: number;
  rows: number;
  quadraticRows: number;
  /** Only where the problem has any. */
  cones?: number;
  nonzeros: number;
}

export function summarise({ name, sense, Q, A, rowQ, cones }: Problem): ProblemSummary {
  let quadraticRows = 0;
  for (let r = 0; rowQ.start[r] < rowQ.value.length; r++) if (rowQ.start[r + 1] > rowQ.start[r]) quadraticRows++;
  const type = cones ? "SOCP" : quadraticRows > 0 ? "QCQP" : Q.value.length > 0 ? "QP" : "LP";
  const nonzeros = Q.value.length + A.value.length + rowQ.value.length + (cones?.F.value.length ?? 0);
  const summary: ProblemSummary = { name, sense, type, variables: A.columns, rows: A.rows, quadraticRows, nonzeros };
  if (cones) summary.cones = cones.sizes.length;
  return summary;
}
