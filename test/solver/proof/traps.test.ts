// False claims whose errors are small beside the largest numbers in the problem, each with its true counterpart.
import { describe, expect, it } from "vitest";
import { toProblem } from "../../../solver/model/input.js";
import type { Problem } from "../../../solver/model/problem.js";
import { DEFAULT_SETTINGS } from "../../../solver/model/settings.js";
import { checkInfeasibility, checkRay } from "../../../solver/proof/certificates.js";
import { checkOptimality } from "../../../solver/proof/optimality.js";
import { summed } from "../../../solver/proof/products.js";
import { tidyCertificate, tidyRay } from "../../../solver/proof/tidy.js";
import { lp } from "../properties/support.js";

const floats = (...values: number[]) => Float64Array.from(values);
const vectors = (x: number[], y: number[], z: number[]) => ({
  x: floats(...x),
  y: floats(...y),
  z: floats(...z),
  w: floats(),
});
const isOptimal = (problem: Problem, x: number[], y: number[], z: number[], settings = DEFAULT_SETTINGS) =>
  checkOptimality(problem, vectors(x, y, z), settings).holds;

describe("optimality", () => {
  it("excuses no broken row by large terms that cancel", () => {
    const problem = lp("min 0 x + 0 y", ["r: x - y = 3"]);
    expect(isOptimal(problem, [1e10, 1e10], [0], [0, 0])).toBe(false);
    expect(isOptimal(problem, [1e10 + 3.001, 1e10], [0], [0, 0])).toBe(true);
  });

  it("does not take a tiny objective for zero", () => {
    const problem = lp("min 1e-9 x", [], ["1 <= x <= 3"]);
    expect(isOptimal(problem, [1], [], [1e-9])).toBe(true);
    expect(isOptimal(problem, [3], [], [1e-9])).toBe(false);
  });

  it("does not let a large constant hide a gap", () => {
    const problem = lp("min x + 1e12", [], ["1 <= x <= 3"]);
    expect(isOptimal(problem, [1], [], [1])).toBe(true);
    expect(isOptimal(problem, [3], [], [1])).toBe(false);
  });

  it("does not let one large variable hide another's violation", () => {
    const problem = lp("min 0 x + 0 y", ["small: x >= 1"], ["y = 1e9"]);
    expect(isOptimal(problem, [1, 1e9], [0], [0, 0])).toBe(true);
    expect(isOptimal(problem, [0.5, 1e9], [0], [0, 0])).toBe(false);
  });

  it("does not let one large cost hide another's slope", () => {
    const problem = lp("min 1e10 x - y", [], ["y <= 1000"]);
    expect(isOptimal(problem, [0, 1000], [], [1e10, -1])).toBe(true);
    expect(isOptimal(problem, [0, 0], [], [1e10, 0])).toBe(false);
  });

  it("does not let a penalty hide a slope that can go far", () => {
    const limitedTo = (most: number) =>
      lp("min 1e7 p + 5 f - 5.0001 b", ["need: p + f - b = 5", "pass: f - b = 0"], [`f <= ${most}`, `b <= ${most}`]);
    const [x, y, z] = [
      [5, 0, 0],
      [1e7, 5 - 1e7],
      [0, 0, 0],
    ];
    expect(isOptimal(limitedTo(10), x, y, z)).toBe(true);
    expect(isOptimal(limitedTo(1e10), x, y, z)).toBe(false);
  });

  it("takes an error that is the rounding of its own terms for none", () => {
    const problem = lp(
      "min 0 b + [ 2 r ^2 + 2 s ^2 ] / 2",
      ["p: 1e20 b - r = 1", "q: 1e20 b - s = 3"],
      ["b free", "r free", "s free"],
    );
    expect(isOptimal(problem, [2e-20, 1, -1], [-2, 2 + 4.5e-16], [0, 0, 0])).toBe(true);
    expect(isOptimal(problem, [2e-20, 1, -1], [-2, 2 + 1e-12], [0, 0, 0])).toBe(false);
  });

  it("refuses cone duals that balance the equations from outside their cone", () => {
    const cones = { types: ["quadratic"], sizes: [2], F: [[0], [1]], g: [1, 0] } as const;
    const problem = toProblem({ c: [1], cones });
    const holds = (x: number, ...w: number[]) =>
      checkOptimality(problem, { ...vectors([x], [], [0]), w: floats(...w) }, DEFAULT_SETTINGS).holds;
    expect([holds(-1, 1, 1), holds(0, 0, 1), holds(-2, 2, 1)]).toEqual([true, false, false]);
  });

  it("counts a dual on a missing bound as an error", () => {
    const proof = checkOptimality(lp("min x", [], ["x free"]), vectors([0], [], [1]), DEFAULT_SETTINGS);
    expect([proof.holds, proof.residuals.dual]).toEqual([false, 1]);
  });

  it("reverses the duals' signs when maximising", () => {
    const problem = lp("max 2 x + 1", ["cap: [ x ^2 ] <= 4"]);
    const proof = checkOptimality(problem, vectors([2], [0.5], [0]), DEFAULT_SETTINGS);
    expect(proof).toMatchObject({ holds: true, objective: 5, dualObjective: 5 });
    expect(isOptimal(problem, [2], [-0.5], [0])).toBe(false);
  });

  it("adds the absolute tolerance to the relative one", () => {
    const [problem, x] = [lp("min x", [], ["x >= 1e6"]), [1e6 + 1e-4]];
    expect(isOptimal(problem, x, [], [1])).toBe(true);
    expect(isOptimal(problem, x, [], [1], { ...DEFAULT_SETTINGS, absoluteTolerance: 1e-6 })).toBe(false);
  });
});

describe("a certificate of infeasibility", () => {
  it("may not merely rule out small solutions", () => {
    const problem = lp("min x", ["far: x >= 1e9"]);
    expect(checkInfeasibility(problem, vectors([0], [1], [0])).holds).toBe(false);
  });

  it("may not rest on rounding", () => {
    const problem = lp("min x + y", ["sum: x + y <= 0.3"], ["x >= 0.1", "y >= 0.2"]);
    expect(checkInfeasibility(problem, vectors([0, 0], [-1], [1, 1])).holds).toBe(false);
  });

  it("may not owe its worth to noise", () => {
    const problem = lp("min x + y", ["a: x - y = 0", "b: x - y = 0", "far: x >= 1e9"]);
    expect(checkInfeasibility(problem, vectors([0, 0], [1, -1, 1e-15], [0, 0])).holds).toBe(false);
  });

  it.each([
    ["a row with a large coefficient", ["c: x - u - 1e6 v >= 0"], ["u >= 1e9"], [1e-15], [0, 0, 1e-15, 1e-9]],
    [
      "light rows that are nearly parallel",
      ["c: u - v >= 1e9", "d: v - 0.99 u >= 0"],
      [],
      [1e-16, 1e-16],
      [0, 0, 0, 0],
    ],
    ["a quadratic row", ["c: [ x ^2 - 2 x * u + u ^2 ] <= 1"], ["u >= 1e3"], [-1e-18], [0, 0, 2e-18 * 990, 0]],
  ])("may not owe it to noise that passes through %s", (_, rows, bounds, y, z) => {
    const problem = lp("min x + y + u + v", ["a: x - y = 0", "b: x - y = 0", ...rows], bounds);
    const { failures } = checkInfeasibility(problem, vectors([10, 0, 1000, 0], [1, -1, ...y], z));
    expect(failures).toEqual([expect.stringContaining("uncertainty")]);
  });

  it("is not put down to noise for the units of one variable", () => {
    const problem = lp("min x + t", ["r: - t + [ 1e16 x ^2 ] <= 0"], ["-inf <= t <= -4"]);
    expect(checkInfeasibility(problem, vectors([0, 0], [-1], [0, -1])).failures).toEqual([]);
  });

  it("counts the curvature of a quadratic row", () => {
    const beyond = (bound: number) => lp("min x", ["ball: [ x ^2 ] <= 1"], [`x >= ${bound}`]);
    expect(checkInfeasibility(beyond(2), vectors([2], [-1], [4])).holds).toBe(true);
    expect(checkInfeasibility(beyond(1), vectors([2], [-1], [4])).holds).toBe(false);
  });

  it("passes once an iterate's noise is tidied away", () => {
    const problem = lp("min x + y", ["low: x >= 2", "high: x <= 1", "idle: y = 0"], ["x free", "y free"]);
    const [x, noisy] = [floats(0, 0), floats(1, -1, 1e-9)];
    expect(checkInfeasibility(problem, { x, y: noisy, z: x, w: floats() }).holds).toBe(false);
    expect(checkInfeasibility(problem, tidyCertificate(problem, { x, y: noisy, w: floats() })).holds).toBe(true);
  });
});

describe("weights on a square written as (1 + t, 1 − t, 2x)", () => {
  const F = [
    [0, 1],
    [0, -1],
    [2, 0],
  ];
  const square = (most: number | null) =>
    toProblem({
      c: [0, 0],
      lower: [1e8, null],
      upper: [null, most],
      cones: { types: ["quadratic"], sizes: [3], F, g: [1, 1, 0] },
    });

  it.each([0, 2 ** -49])("do not rule out a large t by rounding, with heads %d apart", (apart) => {
    const certificate = { x: floats(0, 0), y: floats(), z: floats(4e-8, 0), w: floats(1 + apart, 1, -2e-8) };
    expect(checkInfeasibility(square(null), certificate).holds).toBe(false);
  });

  it("prove a real conflict", () => {
    const certificate = { x: floats(0, 0), y: floats(), z: floats(4e-4, -1e-7), w: floats(1 + 1e-7, 1, -2e-4) };
    expect(checkInfeasibility(square(1e6), certificate).holds).toBe(true);
  });
});

describe("a ray", () => {
  it.each([
    ["slight curvature", lp("min - x + [ 1e-9 x ^2 ] / 2")],
    ["a row with a tiny coefficient", lp("min - x", ["slow: 1e-9 x <= 1"])],
    ["a quadratic row with a tiny coefficient", lp("min - x", ["slow: [ 1e-9 x ^2 ] <= 1"])],
  ])("is stopped by %s", (_, problem) => {
    expect(checkRay(problem, floats(1)).holds).toBe(false);
  });

  it("may not hide its curve behind the large terms of (1 + t, 1 − t, 2x)", () => {
    const cones = {
      types: ["quadratic"],
      sizes: [3],
      F: [
        [0, 1],
        [0, -1],
        [2, 0],
      ],
      g: [1, 1, 0],
    } as const;
    expect(checkRay(toProblem({ c: [-1, 1e-8], cones }), floats(1e-6, 1)).holds).toBe(false);
    expect(checkRay(toProblem({ c: [0, -1], cones }), floats(0, 1)).holds).toBe(true);
  });

  it("may not owe its improvement to noise", () => {
    const problem = lp("min 1e8 t + 0 x + 0 y", ["r: t + x - y >= 0", "s: x - y <= 0"], ["t free"]);
    expect(checkRay(problem, floats(-5e-15, 1, 1)).holds).toBe(false);
  });

  it("passes once an iterate's noise is tidied away", () => {
    const [problem, noisy] = [lp("min - x + y", ["held: y <= 1"]), floats(1, 1e-9)];
    expect(checkRay(problem, noisy).holds).toBe(false);
    expect([...tidyRay(problem, noisy)]).toEqual([1, 0]);
  });
});

it("a sum keeps what rounding drops", () => {
  const { value, terms } = summed(1, (sum) => sum.addDot(1, floats(1, 1e100, 1, -1e100), floats(1, 1, 1, 1)));
  expect([value[0], terms[0]]).toEqual([2, 2e100]);
});
