import { expect, it } from "vitest";
import { Shifts } from "../../../solver/ipm/shifts.js";

const allowed = { variables: 1, rows: 1 };

/** Each cause is given for the variables' equations, and then the rows'. */
function errors(shift: number[], rounding: number[]) {
  return Float64Array.of(shift[0] + rounding[0], shift[1] + rounding[1], ...shift, ...rounding);
}

function moves(change: (shifts: Shifts) => void) {
  const shifts = new Shifts();
  const before = { ...shifts.state };
  change(shifts);
  return [Math.sign(shifts.state.variables - before.variables), Math.sign(shifts.state.rows - before.rows)];
}

it.each([
  ["stay while no error matters", errors([1e-6, 1e-6], [1e-4, 1e-4]), [0, 0]],
  ["fall where the shift is the error", errors([1e-6, 5], [1e-6, 1e-6]), [0, -1]],
  ["rise for the rows when the variables' equations show rounding", errors([1, 1e-6], [5, 1e-6]), [-1, 1]],
])("shifts %s", (_, measured, expected) => {
  expect(moves((shifts) => shifts.adapt(measured, allowed, 0))).toEqual(expected);
});

it("a ruined factor raises both, and is worth repeating", () => {
  const ruined = errors([1, 1], [Infinity, Infinity]);
  expect(moves((shifts) => expect(shifts.mend(ruined, allowed, 3)).toBe(true))).toEqual([1, 1]);
});

it("an error that the shifts themselves cause is not worth a new factor", () => {
  expect(new Shifts().mend(errors([100, 100], [1, 1]), allowed, 0)).toBe(false);
});
