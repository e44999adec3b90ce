import { counted } from "../text.js";
import { type Dimension, fieldsOf, finiteNumbers, invalid, listOf, mistake, readNames } from "./input-checks.js";
import { compress, readMatrix } from "./input-matrix.js";
import { type Cones, type ConeType, SMALLEST_CONE } from "./problem.js";

function coneType(given: unknown, k: number): ConeType {
  if (given === "quadratic" || given === "rotated") return given;
  throw mistake(`cones.types[${k}]`, '"quadratic" or "rotated"', given);
}

/** Reads `cones`. A list of none is the same as no field. */
export function readCones(given: unknown, variables: Dimension): Cones | undefined {
  const fields = fieldsOf(given, "cones", ["types", "sizes", "F", "g", "names"]);
  const types = Array.from(listOf(fields.types, "cones.types"), coneType);
  const cones = { count: types.length, noun: "cone", source: "the length of cones.types" };
  const sizes = finiteNumbers(fields.sizes, "cones.sizes", cones);
  let count = 0;
  for (const [k, type] of types.entries()) {
    if (!Number.isInteger(sizes[k]) || sizes[k] < SMALLEST_CONE[type]) {
      throw mistake(`cones.sizes[${k}]`, `a whole number from ${SMALLEST_CONE[type]}, for a ${type} cone`, sizes[k]);
    }
    count += sizes[k];
  }
  const g = finiteNumbers(fields.g, "cones.g");
  if (g.length !== count)
    throw invalid(`cones.g has length ${g.length}, but cones.sizes adds up to ${counted(count)}.`);
  const entries = readMatrix(fields.F, "cones.F", { count, noun: "cone row", source: "cones.sizes" }, variables);
  const F = compress(entries, "cones.F", count, variables.count);
  const names = readNames(fields.names, "cones.names", cones, "cone");
  return types.length > 0 ? { types, sizes: Int32Array.from(sizes), F, g, names } : undefined;
}
