import { expect, it } from "vitest";
import { Regularisation } from "../../../solver/kkt/kernels.generated.js";
import { withWorkspace } from "../../../solver/linalg/workspace.js";

const BEFORE = 1e-9;

/** Each cause is given for the variables' equations, and then the rows'. */
function errors(own: number[], rounding: number[]) {
  return [0, 1].map((k) => ({ total: own[k] + rounding[k], ofRegularisation: own[k], ofRounding: rounding[k] }));
}

function moves(change: (regularisation: Regularisation) => void) {
  return withWorkspace((workspace) => {
    const regularisation = Regularisation.place(workspace, { primal: BEFORE, dual: BEFORE });
    change(regularisation);
    return [Math.sign(regularisation.primal - BEFORE), Math.sign(regularisation.dual - BEFORE)];
  });
}

it.each([
  ["stay while no error matters", errors([1e-6, 1e-6], [1e-4, 1e-4]), [0, 0]],
  ["fall where one is itself the error", errors([1e-6, 5], [1e-6, 1e-6]), [0, -1]],
  ["rise for the rows when the variables' equations show rounding", errors([1, 1e-6], [5, 1e-6]), [-1, 1]],
])("the primal and the dual regularisation %s", (_, measured, expected) => {
  expect(moves((regularisation) => regularisation.adapt(...measured, 0))).toEqual(expected);
});

it("a factorisation that broke down raises both, and is worth repeating", () => {
  const broken = errors([1, 1], [Infinity, Infinity]);
  expect(moves((regularisation) => expect(regularisation.raise(...broken, 3)).toBe(true))).toEqual([1, 1]);
});

it("an error that the regularisation itself causes is not worth a new factor", () => {
  const own = errors([100, 100], [1, 1]);
  expect(moves((regularisation) => expect(regularisation.raise(...own, 0)).toBe(false))).toEqual([0, 0]);
});
