import { describe, expect, it } from "vitest";
import { Random } from "../../../bench/problems/random.js";
import { restateSquares } from "../../../solver/convexity/squares.js";
import { toProblem } from "../../../solver/model/input.js";
import type { Problem } from "../../../solver/model/problem.js";
import { summed } from "../../../solver/proof/products.js";
import { lp, seeds, solve } from "../properties/support.js";

const affine = (A, x, b) => summed(A.rows, (sums) => sums.addVector(b).addProduct(A, x)).value;

const withRow = (row: string, bounds: string[] = []) => lp("min x + y", [`r: ${row}`], ["x free", "y free", ...bounds]);

function meetsRow({ A, rowQ, rowLower, rowUpper }: Problem, x: Float64Array) {
  const [linear] = affine(A, x, new Float64Array(1));
  const half = (p: number) => (rowQ.i[p] === rowQ.j[p] ? 0.5 : 1);
  const value = rowQ.value.reduce((sum, entry, p) => sum + half(p) * entry * x[rowQ.i[p]] * x[rowQ.j[p]], linear);
  return rowLower[0] <= value && value <= rowUpper[0];
}

function meetsCone({ cones }: Problem, x: Float64Array) {
  if (!cones) throw new Error("No cone was recognised.");
  const [first, ...rest] = affine(cones.F, x, cones.g);
  if (cones.types[0] === "quadratic") return first >= Math.hypot(...rest);
  return first >= 0 && rest[0] >= 0 && 2 * first * rest[0] >= Math.hypot(...rest.slice(1)) ** 2;
}

describe("a cone written with squares holds the same points as its row", () => {
  it.each([
    ["[ x ^2 + y ^2 - t ^2 ] <= 0", []],
    ["[ 3 t ^2 - 0.5 x ^2 - 7 y ^2 ] >= 0", []],
    ["[ x ^2 - t ^2 ] <= 0", ["-inf <= t <= 0"]],
    ["[ x ^2 - t ^2 ] <= -2", []],
    ["[ t ^2 ] >= 4", []],
    ["- 2 x + 2 t + [ x ^2 + y ^2 - t ^2 ] <= 0", ["t >= 1"]],
    ["x + [ 2 x ^2 + 2 x * y + y ^2 - t ^2 ] <= -1", []],
    ["[ x ^2 + 4 x * y + 4 y ^2 - t ^2 ] <= 0", []],
    ["[ x ^2 + y ^2 - 3 u * v ] <= 0", []],
    ["[ u * v ] >= 1", []],
    ["[ x ^2 - u * v ] <= 0", ["-inf <= u <= 0", "-inf <= v <= 0"]],
    ["[ x ^2 + u * v ] <= 0", ["-inf <= v <= 0"]],
    ["[ x ^2 - u * v ] <= 0", ["u >= 0.5", "v free"]],
    ["- 2 u + v + [ x ^2 - u * v ] <= -2", ["u >= 1", "v >= -2"]],
  ])("%s %j", (row, bounds) => {
    const problem = withRow(row, bounds);
    const restated = restateSquares(problem);
    expect([restated.cones?.names, restated.rowLower[0], restated.rowUpper[0]]).toEqual([["r"], -Infinity, Infinity]);
    const random = new Random(1);
    const points = seeds(300).map(() =>
      problem.lower.map((low, j) => random.between(Math.max(low, -4), Math.min(problem.upper[j], 4))),
    );
    const verdicts = points.map((x) => meetsRow(problem, x));
    expect(new Set(verdicts).size).toBe(2);
    expect(points.map((x) => meetsCone(restated, x))).toEqual(verdicts);
  });
});

it("takes a constant that was multiplied out and printed to 15 digits for none", () => {
  const row = "- 5.091448376 x - 19.966117286 y + [ x ^2 + y ^2 - t ^2 ] <= -106.142171510945";
  expect(restateSquares(withRow(row)).cones?.sizes).toEqual(Int32Array.of(3));
});

it("comes after the stated cones", () => {
  const Q = [
    [2, 0],
    [0, -2],
  ];
  const cones = { types: ["rotated" as const], sizes: [2], F: Q, g: [5, 6], names: ["stated"] };
  const quadraticRows = [{ row: 0, Q }];
  const problem = toProblem({ c: [1, 1], lower: [0, 0], A: [[0, 0]], rowUpper: [0], quadraticRows, cones });
  const restated = restateSquares(problem).cones;
  expect(restated).toMatchObject({ types: ["rotated", "quadratic"], names: ["stated", problem.rowNames[0]] });
  expect(restated && [...affine(restated.F, Float64Array.of(1, 2), restated.g)]).toEqual([7, 2, 2, 1]);
});

it.each([
  "[ x ^2 + y ^2 ] <= 1",
  "[ x ^2 + y ^2 ] >= 1",
  "[ x ^2 + 3 x * y + y ^2 ] >= 0",
  "x + [ x ^2 ] >= 0",
  "[ x ^2 - t ^2 ] <= 1",
  "[ x ^2 - t ^2 ] = 0",
  "[ x ^2 - s ^2 - t ^2 ] <= 0",
  "[ x ^2 + x * t - t ^2 ] <= 0",
  "[ x ^2 + 3 x * y + y ^2 - t ^2 ] <= 0",
  "y + [ x ^2 - t ^2 ] <= 0",
  "x + [ x ^2 + 2 x * y + y ^2 - t ^2 ] <= -9",
])("leaves %s as it is", (row) => {
  const problem = withRow(row);
  expect(restateSquares(problem)).toBe(problem);
});

it.each([
  ["[ x ^2 - t ^2 ] <= 0", ["-5 <= t <= 5"], '"t" >= 0'],
  ["2 t + [ x ^2 - t ^2 ] <= 1", [], '"t" >= 1'],
  ["[ x ^2 - u * v ] <= 0", ["v free"], '"v" >= 0'],
  ["[ x ^2 - u * v ] <= 0", ["u free", "-inf <= v <= 0"], '"u" <= 0'],
  ["[ x ^2 - u * v ] <= 0", ["u free", "v free"], '"u" >= 0 and "v" >= 0'],
])("refuses the double cone %s %j, and names the missing bound", (row, bounds, missing) => {
  const message = expect.stringContaining(`bound ${missing} it`);
  expect(solve(restateSquares(withRow(row, bounds))).error).toMatchObject({ kind: "nonconvex", message });
});

describe("a side that always holds is dropped", () => {
  it.each(["[ x ^2 + y ^2 ] >= 0", "[ - x ^2 + 2 x * y - y ^2 ] <= 3", "- 2 x + [ x ^2 ] >= -1"])("%s", (row) => {
    const { rowLower, rowUpper, cones } = restateSquares(withRow(row));
    expect([rowLower[0], rowUpper[0], cones]).toEqual([-Infinity, Infinity, undefined]);
  });

  it("from a range, whose other side stays", () => {
    const problem = { ...withRow("[ x ^2 + y ^2 ] <= 2"), rowLower: Float64Array.of(0) };
    expect(solve(restateSquares(problem)).objective).toBeCloseTo(-2, 8);
  });
});
