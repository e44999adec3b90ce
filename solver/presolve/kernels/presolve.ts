import { newFloats } from "../../linalg/kernels/arrays";
import { release, top } from "../../linalg/kernels/memory";
import { Data } from "../../model/kernels/data";
import { compact, renumber } from "./compact";
import { findCoupled, removeDominatedColumns } from "./dominated-columns";
import { removeDuplicateRows } from "./duplicate-rows";
import { removeEmptyRows } from "./empty-rows";
import { removeFixedVariables } from "./fixed-variables";
import { removeForcingRows } from "./forcing-rows";
import { substituteFreeSingletons } from "./free-singletons";
import { Reduction } from "./reduction";
import { removeSingletonRows } from "./singleton-rows";
import { Trail } from "./trail";

/** Each round is a pass over the problem, and a chain of rows could otherwise ask for a round each. */
const ROUNDS = 12;

/** Applies the rules, which feed one another, until they find nothing more or meet a conflict. No bounds may cross. */
export function presolve(stated: Data): Trail {
  const trail = new Trail(stated);
  const size = trail.place.length;
  const start = top();
  const lower = stated.lower.joined(stated.rowLower, size);
  const upper = stated.upper.joined(stated.rowUpper, size);
  const mark = top();
  const reduction = new Reduction(trail, lower, upper);
  const coupled = findCoupled(stated);
  substituteFreeSingletons(reduction, coupled);
  for (let round = 0, before = -1; reduction.changes > before && !reduction.hasConflict; round++) {
    removeFixedVariables(reduction);
    removeEmptyRows(reduction, round === 0);
    before = reduction.changes;
    if (round === ROUNDS) break;
    if (!reduction.hasConflict) removeSingletonRows(reduction);
    if (!reduction.hasConflict) removeForcingRows(reduction);
    if (!reduction.hasConflict) removeDominatedColumns(reduction, coupled);
  }
  if (!reduction.hasConflict) removeDuplicateRows(reduction);
  const isChanged = reduction.changes > 0;
  const steps = reduction.steps.shorten(4 * reduction.stepCount);
  trail.steps = steps;
  if (reduction.hasConflict) {
    trail.conflict = trail.undo(steps.length, false, trail.x, reduction.conflict, newFloats(stated.cones.F.rows));
  } else {
    release(isChanged ? mark : start);
    trail.steps = steps.keep(steps.length);
  }
  if (isChanged) trail.reduced = compact(trail, lower, upper);
  else renumber(trail.place.from(renumber(trail.place, stated.A.columns)), stated.A.rows);
  return trail;
}
