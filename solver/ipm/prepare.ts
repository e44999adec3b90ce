import { type Analysis, analyse } from "../linalg/analysis.js";
import type { Workspace } from "../linalg/workspace.js";
import type { Clock } from "../model/clock.js";
import type { ProblemData } from "../model/problem.js";
import { kernelModule, type Model } from "./kernels.generated.js";
import { buildModel } from "./model.js";
import type { Strategy } from "./strategy.js";

const EXPECTED_FACTORISATIONS = 12;
// How many arrays the method allocates, refinement apart.
const ARRAYS_BY_ENTRY = 26;
const ARRAYS_BY_SIDE = 18;

export interface Resources {
  readonly workspace: Workspace;
  readonly clock: Clock;
  readonly threads: number;
  readonly cache?: Map<string, unknown>;
}

/** A problem that is laid out and ordered, and what running the method on it will take. */
export interface Prepared {
  readonly model: Model;
  readonly analysis: Analysis;
  /** The workspace's size once the method has allocated all that it needs. */
  readonly bytes: number;
}

export function prepare({ workspace, clock, cache }: Resources, problem: ProblemData, strategy: Strategy): Prepared {
  clock.enter("presolve");
  const model = buildModel(workspace, problem);
  const sides = workspace.kernels(kernelModule).countSides(model, model.size);
  clock.enter("ordering");
  const pattern = { size: model.size, start: model.start, index: model.index.subarray(0, model.start[model.size]) };
  const analysis = analyse(workspace, pattern, { cache, expectedFactorisations: EXPECTED_FACTORISATIONS });
  const ownMatrix = model.terms.count > 0 ? model.index.length : 0;
  const floats = (ARRAYS_BY_ENTRY + 2 * strategy.refinements) * model.size + ARRAYS_BY_SIDE * sides + ownMatrix;
  return { model, analysis, bytes: workspace.bytesInUse + analysis.bytes + 8 * floats };
}
