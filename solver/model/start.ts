import { isList, listOf, mistake } from "./input-checks.js";
import type { Problem } from "./problem.js";
import { type Vectors, zeroVectors } from "./vectors.js";

/** Without `names`, the entries are in the problem's order. */
interface StartEntries {
  readonly names?: readonly string[];
  readonly values?: ArrayLike<number>;
  readonly duals?: ArrayLike<number>;
}

/** Where a solve may begin: an earlier solution, or the parts of one that are known. */
export interface Start {
  readonly status?: string;
  readonly variables: StartEntries;
  readonly constraints?: StartEntries;
  readonly cones?: StartEntries;
}

/** Checks only its shape, and copies no more than a solve reads. Numbers that are of no use are no error. */
export function checkStart(given: unknown): Start {
  const { status, variables, constraints = {}, cones = {} } = objectOf(given, "start");
  const entries = (group: unknown, field: string): StartEntries => {
    const fields = objectOf(group, field);
    const [names, values, duals] = ["names", "values", "duals"].map(
      (list) => fields[list] && listOf(fields[list], `${field}.${list}`),
    ) as (ArrayLike<unknown> | undefined)[];
    const numbers = (list: ArrayLike<unknown> = []): Float64Array =>
      Float64Array.from(list, (entry) => (Number.isFinite(entry) ? (entry as number) : 0));
    return { names: names && Array.from(names, String), values: numbers(values), duals: numbers(duals) };
  };
  return {
    status: typeof status === "string" ? status : undefined,
    variables: entries(variables, "start.variables"),
    constraints: entries(constraints, "start.constraints"),
    cones: entries(cones, "start.cones"),
  };
}

function objectOf(value: unknown, field: string): Record<string, unknown> {
  if (typeof value === "object" && value !== null && !isList(value)) return value as Record<string, unknown>;
  throw mistake(field, "an object, as in a solution", value);
}

/** The start in the problem's order, with zeros for what it lacks. Nothing if it is a certificate, or shares no variable. */
export function matchStart(problem: Problem, { status, variables, constraints, cones }: Start): Vectors | undefined {
  if (status?.endsWith("infeasible")) return undefined;
  const vectors = zeroVectors(problem);
  const columns = placesOf(problem.variableNames, variables.names);
  if (take(vectors.x, variables.values, columns) === 0) return undefined;
  take(vectors.z, variables.duals, columns);
  take(vectors.y, constraints?.duals, placesOf(problem.rowNames, constraints?.names));
  // Cones are matched as a whole, since a part of a cone's dual need not lie in it.
  if (cones?.duals?.length === vectors.w.length) vectors.w.set(cones.duals);
  return vectors;
}

/** Where each name stands among the given ones, or nothing if that is its own place. */
function placesOf(names: readonly string[], given: readonly string[] | undefined): number[] | undefined {
  if (!given) return undefined;
  let same = 0;
  while (same < names.length && names[same] === given[same]) same++;
  if (same === names.length) return undefined;
  const places = new Map(given.map((name, k) => [name, k]));
  return names.map((name) => places.get(name) ?? -1);
}

/** Returns how many it found. */
function take(target: Float64Array, source: ArrayLike<number> = [], places?: number[]): number {
  if (!places && source.length === target.length) {
    target.set(source);
    return target.length;
  }
  let found = 0;
  for (let k = 0; k < target.length; k++) {
    const place = places ? places[k] : k;
    if (place < 0 || place >= source.length) continue;
    target[k] = source[place];
    found++;
  }
  return found;
}
