import { KktSystem, ScaledProblem } from "../kkt/kernels.generated.js";
import { analyse, type LayoutCache } from "../linalg/analysis.js";
import type { Workspace } from "../linalg/workspace.js";
import type { Clock } from "../model/clock.js";
import type { Plan } from "../model/hooks.js";
import type { Data } from "../model/kernels.generated.js";
import { Phase } from "../model/phases.js";
import type { Problem } from "../model/problem.js";
import { summarise } from "../model/summary.js";

const EXPECTED_FACTORISATIONS = 12;
// How many arrays the method and the proof allocate.
const ARRAYS_BY_ENTRY = 45;
const ARRAYS_BY_SIDE = 17;

export interface Resources {
  readonly workspace: Workspace;
  readonly clock: Clock;
  readonly threads: number;
  readonly cache?: LayoutCache;
}

/** A problem as the method takes it: scaled and ordered, but with no factor yet. */
export type Ordered = Pick<KktSystem, "scaled" | "layout">;

/** Where the point `near` has larger values than the data suggest, they set their variables' units. */
export function order({ workspace, clock, cache }: Resources, data: Data, near?: Float64Array): Ordered {
  clock.enter(Phase.presolve);
  const scaled = ScaledProblem.create(workspace, data, near);
  clock.enter(Phase.ordering);
  return { scaled, layout: analyse(workspace, scaled.model.pattern(), EXPECTED_FACTORISATIONS, cache) };
}

export function kktSystem({ workspace, threads }: Resources, { scaled, layout }: Ordered): KktSystem {
  return KktSystem.create(workspace, scaled, layout, threads);
}

/** What a run of the method will add to the workspace. */
export function methodBytes({ scaled: { model }, layout }: Ordered): number {
  const ownMatrix = model.data.rowQ.value.length > 0 ? model.index.length : 0;
  const floats = ARRAYS_BY_ENTRY * model.order + ARRAYS_BY_SIDE * model.countSides(0, model.size) + ownMatrix;
  return layout.bytes + 8 * (floats + 5 * (model.size - model.firstCone));
}

export function planOf(problem: Problem, ordered: Ordered): Plan {
  const { variables, firstCone, size, $workspace } = ordered.scaled.model;
  const { nonzeros: factorNonzeros, flops } = ordered.layout;
  // Outside the workspace: the problem as it was read; then names, bounds and the answer's vectors.
  const besides = 16 * summarise(problem).nonzeros + 210 * (problem.A.rows + problem.A.columns + size - firstCone);
  const bytes = $workspace.bytesInUse + methodBytes(ordered) + besides;
  return { variables, rows: firstCone - variables, factorNonzeros, flops, bytes };
}
