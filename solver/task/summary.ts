import type { Answer, Side, Statuses } from "./answer.js";

/** As C's %e prints it, with at least two digits of exponent. */
function exponential(value: number, decimals: number): string {
  return value.toExponential(decimals).replace(/e([+-])(\d)$/, "e$10$2");
}

function norm(...vectors: number[][]): number {
  return Math.max(...vectors.map((vector) => vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0)));
}

/** For a ray, each finite bound counts as 0. */
function violation({ values }: Side, lower: Float64Array, upper: Float64Array, isRay: boolean): number {
  const at = (bound: number): number => (isRay && Number.isFinite(bound) ? 0 : bound);
  return values.reduce((most, value, k) => Math.max(most, at(lower[k]) - value, value - at(upper[k])), 0);
}

function line(label: string, objective: number, size: number, con: number, variable: number): string {
  const [nrm, rows, columns] = [size, con, variable].map((value) => exponential(value, 0));
  return `  ${label} obj: ${exponential(objective, 10).padEnd(19)} nrm: ${nrm}    Viol.  con: ${rows}    var: ${columns}\n`;
}

/** In the layout of MOSEK's `solutionsummary`. A certificate has only the side that means something. */
export function summaryOf(answer: Answer, { names }: Statuses): string {
  const { problem, solution, variables, rows, primalObjective, dualObjective } = answer;
  const isRay = solution.status === "dual_infeasible";
  const primal = line(
    "Primal. ",
    primalObjective,
    norm(variables.values, rows.values),
    violation(rows, problem.rowLower, problem.rowUpper, isRay),
    violation(variables, problem.lower, problem.upper, isRay),
  );
  // y is slc − suc by its definition, so the rows' dual equations hold exactly.
  const dualNorm = norm(variables.lower, variables.upper, rows.lower, rows.upper);
  const dual = line("Dual.   ", dualObjective, dualNorm, 0, solution.residuals?.dual ?? 0);
  return [
    "\nInterior-point solution summary\n",
    `  Problem status  : ${names[0]}\n`,
    `  Solution status : ${names[1]}\n`,
    Number.isNaN(primalObjective) ? "" : primal,
    Number.isNaN(dualObjective) ? "" : dual,
  ].join("");
}
