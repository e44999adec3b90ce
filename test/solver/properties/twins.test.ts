import { describe, expect, it } from "vitest";
import { FAMILIES } from "../../../bench/problems/families.js";
import { Random } from "../../../bench/problems/random.js";
import {
  betterThanOptimal,
  mirrored,
  objectiveInRow,
  objectiveTimes,
  rescaled,
} from "../../../bench/problems/twins.js";
import type { Problem } from "../../../solver/model/problem.js";
import { PLANTED, SHAPES } from "./planted.js";
import { expectAnswer, seeds, solve } from "./support.js";

/** Each twin, and what it multiplies the optimum by. */
const TWINS: [string, (problem: Problem, seed: number) => Problem, number][] = [
  ["mirrored", mirrored, -1],
  ["shuffled", (problem, seed) => rescaled(problem, seed, 1), 1],
  ["shuffled and rescaled", (problem, seed) => rescaled(problem, seed), 1],
  ["with its objective times 1e-8", (problem) => objectiveTimes(problem, 1e-8), 1e-8],
  ["with its objective times 1e8", (problem) => objectiveTimes(problem, 1e8), 1e8],
  ["with its objective in a row", objectiveInRow, 1],
];

describe.each(Object.entries(PLANTED))("a planted %s", (kind, plant) => {
  it.each(TWINS)("keeps its answer %s", (_, twinOf, unit) => {
    let misses = 0;
    for (const [name, shape] of Object.entries(SHAPES)) {
      for (const seed of seeds(3)) {
        const random = new Random(100 + seed);
        const planted = plant(random, shape(random.integer(2, 25)));
        const twin = twinOf(planted.problem, seed);
        const solution = solve(twin);
        if (solution.status === "unknown") misses++;
        else expectAnswer(twin, solution, planted, `${name}, seed ${seed}`, unit);
      }
    }
    // A ray's error may be 1e-6 of its improvement. With costs of 1e-8 that is rounding error, which may be out of reach.
    expect(misses).toBeLessThanOrEqual(kind === "ray" && unit === 1e-8 ? 2 : 0);
  });
});

describe.each(Object.entries(FAMILIES))("a %s model", (_, family) => {
  const problem = family(120, new Random(7));

  it.each(TWINS)("keeps its optimum %s", (name, twinOf, unit) => {
    const twin = twinOf(problem, 1);
    expectAnswer(twin, solve(twin), { status: "optimal", objective: solve(problem).objective }, name, unit);
  });

  it("is infeasible when asked to beat its optimum", () => {
    const twin = betterThanOptimal(problem, solve(problem).objective ?? Number.NaN);
    expectAnswer(twin, solve(twin), { status: "primal_infeasible", objective: null }, "beyond the optimum");
  });

  it("gives the same vectors when solved again, and is left unchanged", () => {
    const before = structuredClone(problem);
    const [first, second] = [solve(problem), solve(problem)];
    expect([second.variables, second.constraints]).toEqual([first.variables, first.constraints]);
    expect(problem).toEqual(before);
  });
});
