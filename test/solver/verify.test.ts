import { expect, it } from "vitest";
import { verifyAnswer } from "../../solver/verify.js";
import { lp, solve } from "./properties/support.js";

const withProduct = (product: number) =>
  lp(`min [ x ^2 + ${2 * product} x * y + y ^2 ] / 2`, [], ["-1e4 <= x <= 1e4", "-1e4 <= y <= 1e4"]);
const origin = solve(withProduct(0.5));

it("holds for a convex problem's own answer", () => {
  expect(verifyAnswer(withProduct(0.5), origin).failures).toEqual([]);
});

it.each([
  ["plainly", 3],
  ["only just", 1.00001],
])("refuses the saddle point of a problem that is %s non-convex", (_, product) => {
  expect(verifyAnswer(withProduct(product), origin).failures).toEqual([expect.stringMatching(/non-convex/)]);
});

it("refuses a tolerance that proves nothing, and residuals that are not the point's", () => {
  const problem = withProduct(0.5);
  expect(verifyAnswer(problem, { ...origin, settings: { ...origin.settings, tolerance: 1000 } }).holds).toBe(false);
  expect(verifyAnswer(problem, { ...origin, residuals: { primal: 5, dual: 0, gap: 0 } }).holds).toBe(false);
});
