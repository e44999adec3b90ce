import { withWorkspace } from "../linalg/workspace.js";
import type { Problem } from "../model/problem.js";
import { kernelModule } from "./kernels.generated.js";

export interface CrossedBounds {
  readonly type: "row" | "variable";
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
}

/** The first variable or row whose lower bound is above its upper one: a proof of infeasibility that needs no vectors. */
export function findCrossedBounds(problem: Problem): CrossedBounds | undefined {
  const groups = [
    ["variable", problem.variableNames, problem.lower, problem.upper],
    ["row", problem.rowNames, problem.rowLower, problem.rowUpper],
  ] as const;
  for (const [type, names, lower, upper] of groups) {
    const k = withWorkspace((workspace) =>
      workspace
        .kernels(kernelModule)
        .firstCrossed(lower.length, workspace.copyFloats(lower), workspace.copyFloats(upper)),
    );
    if (k >= 0) return { type, name: names[k], lower: lower[k], upper: upper[k] };
  }
  return undefined;
}
