import { describe, expect, it } from "vitest";
import { withWorkspace } from "../../../solver/linalg/workspace.js";
import { toProblem } from "../../../solver/model/input.js";
import { placeProblem, readPlaced } from "../../../solver/model/placed.js";
import type { Problem } from "../../../solver/model/problem.js";
import { missWarnings, presolve } from "../../../solver/presolve/presolve.js";
import { checkInfeasibility } from "../../../solver/proof/certificates.js";
import { expectAnswer, lp, solve } from "../properties/support.js";

/** What it gives lies in the workspace, until that is next lent. */
const trailOf = (problem: Problem) =>
  withWorkspace((workspace) => presolve(workspace, placeProblem(workspace, problem)));

function reduce(problem: Problem) {
  const trail = trailOf(problem);
  return {
    reduced: readPlaced(trail.reduced),
    conflict: trail.conflict?.read(),
    warnings: missWarnings(trail, problem.rowNames),
  };
}

describe("each rule shrinks the problem, and gives back its duals", () => {
  it.each([
    {
      rule: "a fixed variable in a cross term",
      problem: lp("min x + [ 2 x ^2 + 2 x * y + 2 y ^2 ] / 2", [], ["x free", "y = 3"]),
      left: [1, 0],
      x: [-2, 3],
      y: [],
      z: [0, 4],
    },
    {
      rule: "a fixed variable in a quadratic row",
      problem: lp("min - x", ["r: [ x ^2 + 2 x * y + y ^2 ] <= 9"], ["y = 1"]),
      left: [1, 1],
      x: [2, 1],
      y: [-1 / 6],
      z: [0, 1],
    },
    {
      rule: "a singleton row with a negative coefficient",
      problem: lp("min 3 x", ["r: - 2 x <= -4"]),
      left: [0, 0],
      x: [2],
      y: [-1.5],
      z: [0],
    },
    {
      rule: "a singleton row that is slacker than the bound",
      problem: lp("min 3 x", ["r: 2 x >= 1"], ["x >= 2"]),
      left: [0, 0],
      x: [2],
      y: [0],
      z: [3],
    },
    {
      rule: "a chain of singleton equalities",
      problem: lp("min x + 2 y", ["a: x = 1", "b: x + y = 3"]),
      left: [0, 0],
      x: [1, 2],
      y: [-1, 2],
      z: [0, 0],
    },
    {
      rule: "a row emptied by fixed variables",
      problem: lp("min x + y", ["r: 0.1 x + 0.2 y <= 0.3"], ["x = 1", "y = 1"]),
      left: [0, 0],
      x: [1, 1],
      y: [0],
      z: [1, 1],
    },
    {
      rule: "a duplicate row that is the tighter one",
      problem: lp("min x + 2 y", ["a: x + y >= 1", "b: - 2 x - 2 y <= -6"]),
      left: [2, 1],
      x: [3, 0],
      y: [0, -0.5],
      z: [0, 1],
    },
    {
      rule: "a free variable that holds the objective",
      problem: lp("min 2 t", ["cost: 3 x + y - t <= -1", "r: x + y >= 2"], ["t free"]),
      left: [2, 1],
      x: [3, 0, 2],
      y: [-2, 2],
      z: [0, 4, 0],
    },
    {
      rule: "a free variable whose row then fixes another",
      problem: lp("max t", ["profit: 2 t - 4 x = 2"], ["t free", "x <= 3"]),
      left: [0, 0],
      x: [7, 3],
      y: [0.5],
      z: [0, 2],
    },
    {
      rule: "a forcing row",
      problem: lp("min - x - 6 y", ["r: x + 2 y <= 0"]),
      left: [0, 0],
      x: [0, 0],
      y: [-3],
      z: [2, 0],
    },
    {
      rule: "a forcing row at upper bounds",
      problem: lp("min x + 4 y", ["r: x + 2 y >= 3"], ["x <= 1", "y <= 1"]),
      left: [0, 0],
      x: [1, 1],
      y: [2],
      z: [-1, 0],
    },
    {
      rule: "empty columns, inside and at their bounds",
      problem: lp("min - 2 x - 8 y + [ 2 x ^2 + 2 y ^2 ] / 2", [], ["x <= 3", "y <= 3"]),
      left: [0, 0],
      x: [1, 3],
      y: [],
      z: [0, -2],
    },
    {
      rule: "a column that only makes its row harder to meet",
      problem: lp("min - x - y + 2 u", ["r: x + 2 y + u <= 4"]),
      left: [2, 1],
      x: [4, 0, 0],
      y: [-1],
      z: [0, 1, 3],
    },
    {
      rule: "a row whose only bound means infinity",
      problem: lp("min x + y", ["r: x + y <= 1e30"]),
      left: [0, 0],
      x: [0, 0],
      y: [0],
      z: [1, 1],
    },
  ])("$rule", ({ problem, left, x, y, z }) => {
    const { A } = reduce(problem).reduced;
    expect([A.columns, A.rows]).toEqual(left);
    const { status, variables, constraints } = solve(problem);
    const near = (values: number[]) => values.map((value) => expect.closeTo(value, 10));
    expect([status, variables.values, constraints.duals, variables.duals]).toEqual([
      "optimal",
      near(x),
      near(y),
      near(z),
    ]);
  });
});

describe("a conflict comes with a certificate for the stated problem", () => {
  it.each([
    ["an emptied row", lp("min x", ["r: x + y >= 3"], ["x = 1", "y = 1"])],
    ["two singleton rows", lp("min x", ["a: 2 x >= 4", "b: - x >= -1"])],
    ["duplicate rows", lp("min x", ["a: x - y >= 2", "b: 3 x - 3 y <= 3"])],
    ["a forcing row and what it fixes", lp("min x", ["a: x + y <= 0", "b: x + 2 y >= 1"])],
  ])("%s", (_, problem) => {
    const { conflict } = reduce(problem);
    expect(conflict && checkInfeasibility(problem, conflict).failures).toEqual([]);
  });
});

it("leaves rows that are only nearly parallel", () => {
  expect(reduce(lp("min x", ["a: x + y >= 1", "b: x + 1.00000000001 y >= 1"])).reduced.A.rows).toBe(2);
});

it("leaves an empty column with no minimum, whose ray skips what was fixed", () => {
  const problem = lp("min - x + y", [], ["y = 5"]);
  const solution = solve(problem);
  expectAnswer(problem, solution, { status: "dual_infeasible", objective: null }, "ray");
  expect(solution.variables.values.map(Math.sign)).toEqual([1, 0]);
});

describe("a row with no variable to move", () => {
  it.each([
    ["is empty", lp("min - u", ["first: 0 u <= -7e-18"], ["u <= 3"])],
    ["has a variable fixed at zero", lp("min - u", ["first: v <= -7e-18"], ["u <= 3", "v = 0"])],
    ["has it fixed by another row", lp("min - u", ["start: v = 0", "first: v <= -7e-18"], ["u <= 3", "v free"])],
    ["has a sum that rounds", lp("min - u", ["first: 0.1 v + 0.2 w <= 0.3"], ["u <= 3", "v = 1", "w = 1"])],
    ["is quadratic", lp("min - u", ["first: [ v ^2 ] <= 0.01"], ["u <= 3", "v = 0.1"])],
  ])("may miss by rounding, with a warning, when it %s", (_, problem) => {
    expect(reduce(problem).warnings).toEqual([expect.stringMatching(/^Row "first".*rounding/)]);
    expectAnswer(problem, solve(problem), { status: "optimal", objective: -3 }, "solved");
  });

  it.each(["0 v <= -1e-9", "1e-15 v <= -1e-15"])("is a conflict if it misses by more: %s", (row) => {
    const problem = lp("min v", [`r: ${row}`], ["v = 0"]);
    expectAnswer(problem, solve(problem), { status: "primal_infeasible", objective: null }, row);
  });
});

it("maps an answer forward to the one that it was restored from", () => {
  const rows = ["a: x + y + f >= 1", "b: - 2 x - 2 y <= -6", "c: 2 y >= 1"];
  const trail = trailOf(lp("min x + 2 y + f", rows, ["f = 1"]));
  const reduced = {
    x: Float64Array.of(2.5, 0.5),
    y: Float64Array.of(1),
    z: Float64Array.of(0, 1),
    w: Float64Array.of(),
  };
  const stated = trail.restore(reduced, true, false);
  expect([...stated.y]).toEqual([0, -0.5, 0.5]);
  expect(trail.forward(stated).read()).toEqual(reduced);
});

it("keeps a cone whole, with a fixed variable in g and its share of Fᵀw in that variable's dual", () => {
  const F = [
    [1, 0],
    [0, 2],
  ];
  const cones = { types: ["quadratic" as const], sizes: [2], F, g: [0, 1] };
  const trail = trailOf(toProblem({ c: [1, 0], lower: [0, 3], upper: [99, 3], cones }));
  const reduced = readPlaced(trail.reduced);
  expect([reduced.c.length, reduced.cones?.F.rows, reduced.cones?.g]).toEqual([1, 2, Float64Array.of(0, 7)]);
  const [x, y, z, w] = [[7], [], [0], [1, -1]].map((list) => Float64Array.from(list));
  expect(trail.restore({ x, y, z, w }, true, false).read()).toEqual({
    x: Float64Array.of(7, 3),
    y,
    z: Float64Array.of(0, 2),
    w,
  });
});
