import { expect, it } from "vitest";
import { lp, solve } from "../properties/support.js";

const faint = (range: number) => lp("min [ 2 x ^2 + 2e-8 x * y ] / 2", [], ["x free", `-${range} <= y <= ${range}`]);

it("a faint product with a variable that has no square is rounding, where it cannot matter", () => {
  const { status, objective, warnings } = solve(faint(10));
  expect([status, objective]).toEqual(["optimal", expect.closeTo(0, 10)]);
  expect(warnings.join()).toMatch(/slightly non-convex/);
});

it("is refused where that variable can go far enough for it to matter", () => {
  expect(solve(faint(1e9)).error).toMatchObject({ kind: "nonconvex", message: expect.stringMatching(/it matters/) });
});

it("is refused in a row too", () => {
  const problem = lp("min t", ["r: - t + [ x ^2 + 1e-8 x * y ] <= 0"], ["x free", "t free", "-1e9 <= y <= 1e9"]);
  expect(solve(problem).error?.kind).toBe("nonconvex");
});

it("is solved where the rows keep the problem convex", () => {
  // With y = 1e8 (x + 1) the objective is 2x² + x.
  const problem = lp("min [ 2 x ^2 + 2e-8 x * y ] / 2", ["r: 1e-8 y - x = 1"], ["-1 <= x <= 1", "y free"]);
  expect(solve(problem).objective).toBeCloseTo(-0.125, 9);
});

it.each([
  ["a plain product", "[ 2 x ^2 + 0.002 x * y ] / 2"],
  ["a product of two variables with no square", "[ 2 z ^2 + 2e-8 x * y ] / 2"],
])("%s is refused at once", (_, objective) => {
  expect(solve(lp(`min ${objective}`, [], ["x <= 1", "y <= 1"]))).toMatchObject({
    iterations: 0,
    error: { kind: "nonconvex" },
  });
});
