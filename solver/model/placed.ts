// Problems on their way into the workspace and out of it.
import { negated } from "../linalg/products.js";
import type { Workspace } from "../linalg/workspace.js";
import { type ConesFields, Data, noCones } from "./kernels.generated.js";
import type { Cones, ProblemData, Sense } from "./problem.js";

export function conesFields({ types, sizes, F, g }: Cones): ConesFields {
  const isRotated = new Int32Array(types.length);
  for (let k = types.indexOf("rotated"); k >= 0 && k < types.length; k++) isRotated[k] = +(types[k] === "rotated");
  return { sizes, isRotated, F, g };
}

/** Copies it as a minimisation. With `like`, only its costs and bounds: the matrices are those. */
export function placeProblem(
  workspace: Workspace,
  problem: ProblemData & { readonly sense?: Sense },
  like?: Data,
): Data {
  const { rowLower, rowUpper, lower, upper } = problem;
  let { Q, A, rowQ } = like ?? problem;
  let { c, constant } = problem;
  if (problem.sense === "maximize") {
    [c, constant] = [negated(c), -constant];
    if (!like) Q = { ...problem.Q, value: negated(Q.value) };
  }
  const cones = like?.cones ?? (problem.cones ? conesFields(problem.cones) : noCones(workspace, c.length));
  return Data.place(workspace, { Q, c, constant, A, rowQ, rowLower, rowUpper, lower, upper, cones });
}

export function readPlaced(data: Data): ProblemData {
  const { cones, ...rest } = data.read();
  const types = Array.from(cones.isRotated, (isRotated) => (isRotated ? "rotated" : "quadratic"));
  return { ...rest, cones: types.length > 0 ? { ...cones, types, names: [] } : undefined };
}
