import { describe, expect, it } from "vitest";
import { FAMILIES } from "../../../bench/problems/families.js";
import { Random } from "../../../bench/problems/random.js";
import { explainConflict } from "../../../solver/explain/conflict.js";
import { emptyMatrix } from "../../../solver/linalg/sparse.js";
import { logSummary, repairsFor } from "../../../solver/log.js";
import type { ConflictMember } from "../../../solver/model/explanation.js";
import { toProblem } from "../../../solver/model/input.js";
import type { Problem } from "../../../solver/model/problem.js";
import { checkInfeasibility } from "../../../solver/proof/certificates.js";
import { verifyAnswer } from "../../../solver/verify.js";
import { plantedConflict, SHAPES } from "../properties/planted.js";
import { lp, seeds, solve } from "../properties/support.js";

function conflictOf(problem: Problem) {
  const solution = solve(problem);
  expect(verifyAnswer(problem, solution).failures).toEqual([]);
  if (solution.explanation?.kind !== "conflict")
    throw new Error(`No conflict in a solution that is ${solution.status}.`);
  return solution.explanation;
}

const namesOf = (problem: Problem) =>
  conflictOf(problem)
    .members.map(({ name }) => name)
    .sort();

/** The problem with these limits alone, and no objective. */
function only(problem: Problem, members: ConflictMember[]): Problem {
  const kept = (type: string, side: string, names: readonly string[]) =>
    Float64Array.from(names, (name) => {
      const member = members.find((each) => each.type === type && each.side === side && each.name === name);
      return member?.bound ?? (side === "lower" ? -Infinity : Infinity);
    });
  const { variableNames, rowNames, c } = problem;
  const [lower, upper] = ["lower", "upper"].map((side) => kept("variable", side, variableNames));
  const [rowLower, rowUpper] = ["lower", "upper"].map((side) => kept("row", side, rowNames));
  return { ...problem, Q: emptyMatrix(c.length, c.length), c: c.map(() => 0), lower, upper, rowLower, rowUpper };
}

it("names the rows and bounds in conflict, with their sides and weights", () => {
  const problem = lp("min x + y + w", ["need: 2 x + y >= 10", "idle: w - x <= 50"], ["x <= 3", "y <= 1"]);
  const { members, summary, count } = conflictOf(problem);
  expect(members.toSorted((a, b) => a.name.localeCompare(b.name))).toMatchObject([
    { type: "row", name: "need", side: "lower", bound: 10, weight: expect.closeTo(0.5, 9) },
    { type: "variable", name: "x", side: "upper", bound: 3, weight: expect.closeTo(1, 9) },
    { type: "variable", name: "y", side: "upper", bound: 1, weight: expect.closeTo(0.5, 9) },
  ]);
  expect(count).toBe(3);
  expect(summary).toBe('These 3 limits cannot all hold: row "need" >= 10, variable "x" <= 3 and variable "y" <= 1.');
});

it("names one of several separate conflicts", () => {
  const rows = seeds(8).flatMap((k) => [`a${k}: x${k} + y${k} >= 2`, `b${k}: x${k} + 2 y${k} <= 1`]);
  expect(namesOf(lp("min x1", rows)).join()).toMatch(/^a(\d),b\1,y\1$/);
});

it("names a quadratic row that fails alone", () => {
  const { summary } = conflictOf(lp("min x", ["ball: [ x ^2 + y ^2 ] <= -1", "idle: x + y <= 4"]));
  expect(summary).toBe('No point satisfies row "ball" <= -1.');
});

it("finds one mistyped row in a large model", () => {
  const problem = FAMILIES.dispatch(2000, new Random(1));
  const row = problem.rowNames.findLastIndex((name) => name.startsWith("load"));
  problem.rowLower[row] = problem.rowUpper[row] = 1;
  const { count, members } = conflictOf(problem);
  expect(members.filter(({ type }) => type === "row").map(({ name }) => name)).toEqual([problem.rowNames[row]]);
  expect(count).toBeLessThan(30);
});

it("counts a long conflict, and lists its heaviest members", () => {
  const rows = seeds(200).map((k) => `step${k}: x${k} - x${k - 1} >= 1`);
  const { count, members, summary } = conflictOf(lp("min x0", rows, ["x200 <= 199.5"]));
  expect([count, members.length]).toEqual([202, 50]);
  expect(summary).toContain("and 196 more");
});

it.each(["a linear objective", "dependent equalities"])("names an irreducible conflict with %s", (shape) => {
  for (const seed of seeds(10)) {
    const { problem } = plantedConflict(new Random(seed), SHAPES[shape](15));
    const { members } = conflictOf(problem);
    expect(solve(only(problem, members)).status, `seed ${seed}`).toBe("primal_infeasible");
    for (const member of members) {
      const others = members.filter((other) => other !== member);
      expect(solve(only(problem, others)).status, `seed ${seed} without ${member.name}`).toBe("optimal");
    }
  }
});

it("keeps a valid certificate when no time is left to reduce it", () => {
  const { problem, vectors } = plantedConflict(new Random(1), SHAPES["a few quadratic rows"](20));
  let asked = 0;
  const { certificate } = explainConflict(problem, { ...vectors, w: new Float64Array(0) }, (auxiliary) => {
    asked++;
    return solve(auxiliary, { timeLimit: 0 });
  });
  expect(checkInfeasibility(problem, certificate).failures).toEqual([]);
  expect(asked).toBe(2);
});

it("names the one cone in conflict, among others", () => {
  const rows = ["near: [ x ^2 + y ^2 - t ^2 ] <= 0", "idle: [ x ^2 - u * v ] <= 0", "far: 3 x + 4 y >= 10"];
  const { summary, members } = conflictOf(lp("min x", rows, ["x free", "y free", "t <= 1.5"]));
  expect(summary).toBe('These 3 limits cannot all hold: cone "near", row "far" >= 10 and variable "t" <= 1.5.');
  expect(members.map(({ needed }) => needed)).toEqual([-0.5, 7.5, 2].map((value) => expect.closeTo(value, 6)));
});

describe("how far a limit must move", () => {
  const portfolio = (cap: string, bounds: string[] = []) =>
    lp("max a + b", ["budget: a + b = 1", `risk: [ 0.01 a ^2 + 0.04 b ^2 ] <= ${cap}`], bounds);

  it("is given for each limit of a linear conflict", () => {
    const solution = solve(lp("min x", ["need: 2 x + y >= 10"], ["x <= 3", "y <= 1"]));
    expect(repairsFor(solution)).toEqual([
      'The lower bound of row "need" must be at most 7, not 10. That is enough.',
      'The upper bound of variable "x" must be at least 4.5, not 3. That is enough.',
      'The upper bound of variable "y" must be at least 4, not 1. That is enough.',
    ]);
  });

  it("leads with a risk cap, in the log too, and says what the whole problem needs", () => {
    expect(logSummary(solve(portfolio("0.00001", ["a <= 0.5"])))).toMatch(
      /Repair +The upper bound of row "risk" must be at least 0\.008(00001)?, not 0\.00001\. With the rest of the problem, 0\.0125(001)? is enough/,
    );
  });

  it("is rounded to the side where the limit holds", () => {
    const [repair] = repairsFor(
      solve(lp("min x", ["cap: 1 x + y <= 0", "need: 3 x + 3 y >= 1"], ["x free", "y free"])),
    );
    expect(repair).toContain("at least 0.333334,");
  });

  it("shows a small move of a large bound, and the bound as it was written", () => {
    const solution = solve(
      lp("min end", ["task: end - start >= 2.5"], ["start >= 1700000001.25", "end <= 1700000003"]),
    );
    expect(solution.explanation?.summary).toContain('variable "start" >= 1700000001.25');
    expect(repairsFor(solution)).toContain(
      'The upper bound of variable "end" must be at least 1700000003.75, not 1700000003. That is enough.',
    );
  });

  it("promises nothing where a second conflict stands in the way", () => {
    const problem = lp("min x", ["a: x + y >= 3", "b: u + v >= 3"], ["x <= 1", "y <= 1", "u <= 1", "v <= 1"]);
    expect(repairsFor(solve(problem))).toEqual(Array(3).fill(expect.stringContaining("may still stand in the way")));
  });

  it("is a rise of a cone's head", () => {
    const cones = { types: ["quadratic" as const], sizes: [2], F: [[0], [1]], g: [2, 0], names: ["norm"] };
    const [repair] = repairsFor(solve(toProblem({ c: [1], lower: [5], cones })));
    expect(repair).toMatch(/^The head of cone "norm" must rise by at least 3(\.00001)?\. That is enough/);
  });

  it.each(["a linear objective", "a few quadratic rows"])("is the very edge of feasibility, with %s", (shape) => {
    for (const seed of seeds(5)) {
      const { problem } = plantedConflict(new Random(seed), SHAPES[shape](8));
      const [first, ...others] = conflictOf(problem).members;
      const statusAt = (share: number) =>
        solve(
          only(problem, [{ ...first, bound: first.bound + share * (Number(first.needed) - first.bound) }, ...others]),
        ).status;
      expect([statusAt(0.99), statusAt(1.01)], `seed ${seed}`).toEqual(["primal_infeasible", "optimal"]);
    }
  });
});
