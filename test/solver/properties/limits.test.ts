import { describe, expect, it } from "vitest";
import { Random } from "../../../bench/problems/random.js";
import type { Solution } from "../../../solver/model/solution.js";
import { PLANTED, plantedOptimum, SHAPES } from "./planted.js";
import { expectAnswer, seeds, solve } from "./support.js";

function expectStopped(solution: Solution, reason: string) {
  expect([solution.status, solution.reason]).toEqual(["unknown", reason]);
  const { variables, constraints } = solution;
  const numbers = [...variables.values, ...variables.duals, ...constraints.values, ...constraints.duals];
  expect(numbers.every(Number.isFinite)).toBe(true);
}

describe.each(Object.entries(PLANTED))("with a planted %s", (_, plant) => {
  const planted = plant(new Random(3), SHAPES["a few quadratic rows"](30));
  const { problem } = planted;

  it("each iteration limit is kept, and gives the right answer or none", () => {
    for (const maxIterations of [0, 1, 2, 3, 5, 8, 13, 21]) {
      const solution = solve(problem, { maxIterations });
      expect(solution.iterations).toBeLessThanOrEqual(maxIterations);
      if (solution.status === "unknown") expectStopped(solution, "iteration_limit");
      else expectAnswer(problem, solution, planted, `${maxIterations} iterations`);
    }
  });

  it("a time limit of zero stops the solve", () => {
    expectStopped(solve(problem, { timeLimit: 0 }), "time_limit");
  });

  it("cancelling at any moment gives the right answer or none, and spoils no later solve", () => {
    const cancelledAfter = (allowed: number) => {
      let asked = 0;
      const solution = solve(problem, {}, { cancelled: () => asked++ >= allowed });
      return { solution, asked };
    };
    const whole = cancelledAfter(Infinity);
    expectStopped(cancelledAfter(0).solution, "cancelled");
    for (let allowed = 1; allowed < whole.asked; allowed = Math.ceil(1.2 * allowed)) {
      const { solution } = cancelledAfter(allowed);
      if (solution.status === "unknown") expectStopped(solution, "cancelled");
      else expectAnswer(problem, solution, planted, `cancelled after ${allowed}`);
    }
    expect(solve(problem).variables).toEqual(whole.solution.variables);
  });
});

it("a stopped solve returns its best point and residuals", () => {
  const { problem } = plantedOptimum(new Random(1), SHAPES["a full Q"](40));
  const solution = solve(problem, { maxIterations: 2 });
  expectStopped(solution, "iteration_limit");
  expect(solution.variables.values).toHaveLength(40);
  expect(solution.residuals?.gap).toBeGreaterThan(0);
});

it("an absolute tolerance bounds all three residuals", () => {
  for (const seed of seeds(10)) {
    const planted = plantedOptimum(new Random(seed), SHAPES["a rank-deficient Q"](30));
    const solution = solve(planted.problem, { tolerance: 1e-3, absoluteTolerance: 1e-9 });
    expectAnswer(planted.problem, solution, planted, `seed ${seed}`);
    expect(Math.max(...Object.values(solution.residuals ?? [Infinity]))).toBeLessThanOrEqual(1e-9);
  }
});

it("a tolerance that cannot be met is not claimed", () => {
  const { problem } = plantedOptimum(new Random(1), SHAPES["a full Q"](40));
  const thirds = { ...problem, c: problem.c.map((cost) => cost / 3) };
  expect(solve(thirds, { absoluteTolerance: 1e-30 }).status).toBe("unknown");
});
