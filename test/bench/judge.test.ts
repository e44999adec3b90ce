import { expect, it } from "vitest";
import type { Case } from "../../bench/accuracy/cases.js";
import { judge } from "../../bench/accuracy/judge.js";
import { lp, solve } from "../solver/properties/support.js";

const problem = lp("min 1e-7 x + 1e-7 y", ["r: x + 2 y >= 4"]);
const listed: Case = { set: "own", file: "a.lp", path: "a.lp", note: "", status: "optimal", objective: 2e-7 };

it.each([
  ["right", "the listed answer", {}],
  ["right", "any proven answer where none is listed", { status: undefined, objective: undefined }],
  ["right", "an objective within 1e-6", { objective: 0 }],
  ["wrong", "the same, where relative error is asked for", { objective: 3e-7, note: "tiny-objective" }],
  ["wrong", "another objective", { objective: 2e-6 }],
  ["wrong", "another objective once its factor is divided back", { objectiveFactor: 1e-8 }],
  ["wrong", "another status", { status: "primal_infeasible" }],
])("calls %s %s", (verdict, _, change) => {
  expect(judge({ ...listed, ...change }, solve(problem), problem).verdict).toBe(verdict);
});

it("calls the listed answer wrong when its proof fails", () => {
  const solution = solve(problem);
  solution.constraints.duals[0] = 0;
  expect(judge(listed, solution, problem).verdict).toBe("wrong");
});

it("calls an unknown a miss", () => {
  expect(judge(listed, solve(problem, { timeLimit: 0 }), problem)).toMatchObject({
    verdict: "miss",
    remark: "time_limit",
  });
});
