import { describe, expect, it } from "vitest";
import { FAMILIES } from "../../../bench/problems/families.js";
import { Random } from "../../../bench/problems/random.js";
import { betterThanOptimal } from "../../../bench/problems/twins.js";
import { withWorkspace } from "../../../solver/linalg/workspace.js";
import { toProblem } from "../../../solver/model/input.js";
import type { Problem } from "../../../solver/model/problem.js";
import { DEFAULT_SETTINGS } from "../../../solver/model/settings.js";
import type { Solution } from "../../../solver/model/solution.js";
import { planProblem, solveSlice } from "../../../solver/solve.js";
import { plantedOptimum, SHAPES } from "../properties/planted.js";
import { expectAnswer, lp, solve } from "../properties/support.js";

const portfolio = FAMILIES.portfolio(200, new Random(1));
const tooGood = betterThanOptimal(portfolio, solve(portfolio).objective ?? Number.NaN);

describe("a solve that pauses at every iteration", () => {
  const untimed = ({ seconds: _, history, ...rest }: Solution) => ({
    ...rest,
    history: history.map((entry) => ({ ...entry, seconds: 0 })),
  });
  const slice = (problem: Problem, resume?: Uint8Array) =>
    solveSlice(problem, DEFAULT_SETTINGS, { shouldPause: () => true, resume });

  it.each([
    ["an optimum", portfolio],
    ["a conflict", tooGood],
    ["cones", plantedOptimum(new Random(1), SHAPES["cones, Q and quadratic rows"](20)).problem],
    ["no answer from any attempt", lp("min - x", ["r: - y + [ x ^2 ] <= 0"])],
  ])("ends bit for bit the same with %s", (_, problem) => {
    let result = slice(problem);
    let pauses = 0;
    for (; result.status === "paused"; pauses++) result = slice(problem, result.checkpoint);
    expect(pauses).toBe(result.iterations);
    expect(untimed(result)).toEqual(untimed(solve(problem)));
  });

  it("starts afresh from a checkpoint of another version", () => {
    const paused = slice(portfolio);
    if (paused.status !== "paused") throw new Error("It should have paused.");
    const resume = Buffer.from(
      Buffer.from(paused.checkpoint).toString("latin1").replace("checkpoint 4", "checkpoint 3"),
      "latin1",
    );
    const result = solveSlice(portfolio, DEFAULT_SETTINGS, { shouldPause: () => false, resume });
    expect(untimed(result as Solution)).toEqual(untimed(solve(portfolio)));
  });
});

describe("when there is no optimum", () => {
  it("a problem that is unbounded without a ray has diverged", () => {
    const { status, reason, objective } = solve(lp("min - x", ["r: - y + [ x ^2 ] <= 0"]));
    expect([status, reason, Number.isFinite(objective)]).toEqual(["unknown", "diverged", true]);
  });

  it("a conflict comes before a ray", () => {
    const problem = lp("min - z", ["a: x + y >= 3", "b: x + 2 y <= 1", "c: z - x >= 0"]);
    expectAnswer(problem, solve(problem), { status: "primal_infeasible", objective: null }, "both");
  });

  it("a small conflict is not lost beside a large row", () => {
    const problem = lp("min x + u + 2 v", ["a: x + y >= 1.000001", "b: x + 2 y <= 1", "big: u + v >= 1e6"]);
    expectAnswer(problem, solve(problem), { status: "primal_infeasible", objective: null }, "small");
  });
});

it("an answer that is not proven names the checks that it fails", () => {
  const { status, failures } = solve(lp("min x + 2 y", ["r: 3 x + 7 y >= 1"]), { absoluteTolerance: 1e-30 });
  expect([status, failures]).toEqual(["unknown", expect.arrayContaining([expect.stringMatching(/^The absolute /)])]);
});

describe("memory", () => {
  it.each(Object.entries(FAMILIES))("of %s is predicted before it is taken", (_, family) => {
    const problem = family(2000, new Random(1));
    let used = 0;
    withWorkspace((workspace) =>
      solve(problem, { maxIterations: 1 }, { onIteration: () => (used = workspace.bytesInUse) }),
    );
    const { bytes } = planProblem(problem, DEFAULT_SETTINGS);
    expect(bytes).toBeGreaterThanOrEqual(used);
    expect(bytes).toBeLessThan(3 * used);
  });
});

describe.each([
  ["one large cone", 1, 6001],
  ["many small cones", 3000, 3],
])("with %s", (_, count, size) => {
  // Maximises the sum of variables that lie in unit balls.
  const n = count * (size - 1);
  const j = Array.from({ length: n }, (_, k) => k);
  const F = { i: j.map((k) => k + 1 + Math.floor(k / (size - 1))), j, value: j.map(() => 1) };
  const g = Array.from({ length: count * size }, (_, e) => Number(e % size === 0));
  const cones = { types: new Array(count).fill("quadratic"), sizes: new Array(count).fill(size), F, g };
  const problem = toProblem({ c: j.map(() => -1), cones });

  it("the factor stays sparse, and its memory is predicted", () => {
    let used = 0;
    const solution = withWorkspace((workspace) =>
      solve(problem, {}, { onIteration: () => (used = workspace.bytesInUse) }),
    );
    expectAnswer(problem, solution, { status: "optimal", objective: -count * Math.sqrt(size - 1) }, "balls");
    const { factorNonzeros, bytes } = planProblem(problem, DEFAULT_SETTINGS);
    expect(factorNonzeros).toBeLessThan(6 * n);
    expect(bytes).toBeGreaterThanOrEqual(used);
    expect(bytes).toBeLessThan(3 * used);
  });
});
