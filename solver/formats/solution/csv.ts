import type { NamedVectors, Solution } from "../../model/solution.js";
import { csvLine } from "../csv.js";

function records(type: string, { names, values, duals }: NamedVectors): string {
  return names.map((name, k) => csvLine([type, name, values[k], duals[k]])).join("");
}

/** The status comes first, so that a certificate or an unfinished point is never taken for an optimum. */
export function solutionToCsv(solution: Solution): string {
  return (
    csvLine(["type", "name", "value", "dual"]) +
    csvLine(["objective", solution.status, solution.objective, solution.dualObjective]) +
    records("variable", solution.variables) +
    records("constraint", solution.constraints)
  );
}
