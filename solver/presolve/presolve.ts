import type { ProblemData } from "../model/problem.js";
import { type Claim, type Vectors, zeroVectors } from "../model/vectors.js";
import { pullOfRows } from "../proof/products.js";
import { compact, renumber } from "./compact.js";
import { removeDuplicateRows } from "./duplicate-rows.js";
import { removeEmptyColumns } from "./empty-columns.js";
import { removeEmptyRows } from "./empty-rows.js";
import { removeFixedVariables } from "./fixed-variables.js";
import { removeForcingRows } from "./forcing-rows.js";
import { removeFreeRows } from "./free-rows.js";
import { dropHugeBounds } from "./huge-bounds.js";
import { postsolve, recoverDuals } from "./postsolve.js";
import { Reduction, type Rule } from "./reduction.js";
import { removeSingletonRows } from "./singleton-rows.js";

/** Cheap rules that feed one another, and so repeat. */
const REPEATED: Rule[] = [removeFixedVariables, removeEmptyRows, removeSingletonRows, removeForcingRows];
const ONCE: Rule[] = [removeDuplicateRows, removeEmptyColumns];
/** Each round is a pass over the problem, and a chain of rows could otherwise ask for a round each. */
const ROUNDS = 12;

export interface Presolved {
  readonly reduced: ProblemData;
  /** A certificate for the original problem, if a rule met a conflict. The rows in conflict are left in `reduced`. */
  readonly conflict?: Vectors;
  restore(claim: Claim, vectors: Vectors): Vectors;
}

/** Reduces a minimisation problem whose bounds do not cross. What is left has no free row. */
export function presolve(problem: ProblemData, poll: () => void): Presolved {
  const reduction = new Reduction(problem);
  const apply = (rules: Rule[]): boolean => {
    poll();
    return rules.reduce((changed, rule) => (!reduction.conflict && rule(reduction)) || changed, false);
  };
  dropHugeBounds(reduction);
  removeFreeRows(reduction);
  for (let round = 0; round < ROUNDS && apply(REPEATED); ) round++;
  apply(ONCE);

  const trail = {
    problem,
    x: reduction.x,
    undos: reduction.undos,
    variables: renumber(reduction.variableRemoved),
    rows: renumber(reduction.rowRemoved),
  };
  return {
    conflict: reduction.conflict && certificateOf(reduction, reduction.conflict),
    reduced: compact(reduction, trail.variables, trail.rows),
    restore: postsolve.bind(undefined, trail),
  };
}

function certificateOf(reduction: Reduction, conflict: [row: number, weight: number][]): Vectors {
  const { problem } = reduction;
  const { y, z } = zeroVectors(problem.A.columns, problem.A.rows);
  const x = reduction.x.slice();
  for (const [row, weight] of conflict) y[row] = weight;
  const pull = pullOfRows(problem, x, y);
  for (let j = 0; j < z.length; j++) {
    if (!reduction.variableRemoved[j] && Math.abs(pull.value[j]) > 1e-14 * pull.terms[j]) z[j] = -pull.value[j];
  }
  recoverDuals(reduction, "primal_infeasible", { x, y, z });
  return { x, y, z };
}
