import { TripletList } from "../linalg/sparse.js";
import type { Problem } from "../model/problem.js";
import { minimisingSlacks } from "../model/slacks.js";
import { rowSizes } from "../proof/products.js";
import type { DoubtfulForm } from "./check.js";

/** Minimises a new last variable t ≥ 0, by which the largest doubtful row may miss its bound, and the others pro rata. */
export function relaxed(problem: Problem, doubtfulRows: readonly DoubtfulForm[]): Problem {
  const sizes = rowSizes(problem);
  const largest = doubtfulRows.reduce((most, { form }) => Math.max(most, sizes[form.row]), 0);
  const slopes = new TripletList();
  for (const { form } of doubtfulRows) slopes.add(form.row, 0, (-form.sign * sizes[form.row]) / largest);
  return {
    ...problem,
    ...minimisingSlacks(problem, 1, slopes),
    sense: "minimize",
    variableNames: [...problem.variableNames, "violation"],
  };
}
