// Models in dollars, watts, Unix seconds and map coordinates, each with an answer in closed form.
import { describe, expect, it } from "vitest";
import { Random } from "../../../bench/problems/random.js";
import { toProblem } from "../../../solver/model/input.js";
import type { ProblemInput } from "../../../solver/model/input-types.js";
import { expectAnswer, seeds, solve } from "./support.js";

type Kind = (random: Random) => [problem: ProblemInput, answer: number | "primal_infeasible" | "dual_infeasible"];

const power = (random: Random, low: number, high: number) => 10 ** random.integer(low, high);
const identity = (scale: number) => [
  [scale, 0],
  [0, scale],
];

/** Two buses, whose shortfall is penalised, and a line that pays a little for flow that goes round it. */
function wheeling(random: Random, capacity: number | null): [ProblemInput, number] {
  const [penalty, gain, toll] = [power(random, 5, 9), power(random, -4, -2), random.integer(1, 20)];
  const demand = [80, random.integer(21, 90)];
  const c = [penalty, penalty, toll, -toll - gain, 30];
  const A = [
    [1, 0, -1, 1, 1],
    [0, 1, 1, -1, 0],
  ];
  const problem = { c, A, rowLower: demand, rowUpper: demand, lower: 0, upper: [null, null, capacity, capacity, 100] };
  return [problem, penalty * (demand[1] - 20) + 3000 - 20 * c[3] + (c[2] + c[3]) * (capacity ?? 0)];
}

function discs(random: Random, apart: number): [ProblemInput, number] {
  const [at, radius] = [power(random, 3, 7), random.integer(1, 60) * 5];
  const centres = [
    [at, at],
    [at, at + apart * radius],
  ];
  const target = [at + 3 * radius, at + 4 * radius];
  const square = ([a, b]: number[]) => a * a + b * b;
  const problem = {
    Q: identity(2),
    c: target.map((entry) => -2 * entry),
    constant: square(target),
    A: centres.map((centre) => centre.map((entry) => -2 * entry)),
    quadraticRows: [0, 1].map((row) => ({ row, Q: identity(2) })),
    rowUpper: centres.map((centre) => radius ** 2 - square(centre)),
  };
  return [problem, (4 * radius) ** 2];
}

const KINDS: Record<string, Kind> = {
  "a small gain beside a penalty": (random) => wheeling(random, power(random, 6, 10)),
  "a small gain without end beside a penalty": (random) => [wheeling(random, null)[0], "dual_infeasible"],
  "a stock that is listed twice": (random) => {
    const [budget, variance] = [power(random, 0, 9), random.integer(1, 9) / 100];
    const Q = [
      [variance, variance, 0],
      [variance, variance, 0],
      [0, 0, 0.03],
    ];
    const c = [-0.05, -0.05 - power(random, -4, -2), -0.1];
    return [{ Q, c, A: [[1, 1, 1]], rowLower: budget, rowUpper: budget }, "dual_infeasible"];
  },
  "discs far from the origin": (random) => discs(random, 1),
  "disjoint discs far from the origin": (random) => [discs(random, 3)[0], "primal_infeasible"],
  "a large epigraph variable": (random) => {
    const [mean, variance, aversion] = [random.between(0.02, 0.2), random.between(0.01, 0.1), power(random, -9, 0)];
    const quadraticRows = [
      {
        row: 0,
        Q: [
          [2 * variance, 0],
          [0, 0],
        ],
      },
    ];
    return [
      { c: [-mean, aversion], A: [[0, -1]], quadraticRows, rowUpper: 0 },
      -(mean ** 2) / (4 * variance * aversion),
    ];
  },
  "a large epigraph variable in a cone": (random) => {
    const [mean, deviation, aversion] = [random.between(0.02, 0.2), random.between(0.1, 0.3), power(random, -9, 0)];
    const cones = {
      types: ["rotated"],
      sizes: [3],
      F: [
        [0, 1],
        [0, 0],
        [deviation, 0],
      ],
      g: [0, 0.5, 0],
    } as const;
    return [{ c: [-mean, aversion], cones }, -(mean ** 2) / (4 * deviation ** 2 * aversion)];
  },
  "an epigraph variable of up to 1e20 in a cone": (random) => {
    const [weight, least] = [power(random, 1, 3), random.between(1e6, 1e7)];
    const F = { i: [0, 2], j: [2, 1], value: [1, weight] };
    const A = { i: [0, 0, 1, 1], j: [0, 1, 0, 1], value: [-1, 2, 1, -1] };
    const cones = { types: ["rotated"], sizes: [3], F, g: [0, 1, 0] } as const;
    return [{ c: [0, 0, 1], A, rowLower: [least, 0], cones }, 0.5 * (weight * least) ** 2];
  },
  "a linear conflict beside a square written as (1 + t, 1 − t, 2x)": (random) => {
    const draw = () => [0, 1, 2].map(() => random.between(-9, 9));
    const [a, b] = [draw(), draw()];
    const A = [a, b, a.map((entry, j) => -entry - b[j])].map((row) => [...row, 0]);
    const F = [[0, 0, 0, 1], [0, 0, 0, -1], ...[0, 1, 2].map(() => [...draw(), 0])];
    const cones = { types: ["quadratic"], sizes: [5], F, g: [1, 1, 0, 0, 0] } as const;
    return [{ c: [0, 0, 0, 1], A, rowLower: [300, 200, -499], cones }, "primal_infeasible"];
  },
  "disjoint ellipses in one very small variable": (random) => {
    const weight = power(random, 6, 8);
    const centres = [0, 3].map((apart) => [random.integer(1, 3), 5 + apart]);
    const Q = [
      [2 * weight ** 2, 0],
      [0, 2],
    ];
    const problem = {
      c: [weight, 1],
      A: centres.map(([a, b]) => [-2 * a * weight, -2 * b]),
      quadraticRows: [0, 1].map((row) => ({ row, Q })),
      rowUpper: centres.map(([a, b]) => 1 - a * a - b * b),
    };
    return [problem, "primal_infeasible"];
  },
  "a parabola through four points in Unix seconds": (random) => {
    // The residuals are a multiple of the third difference, which no parabola has.
    const [start, step] = [random.integer(1, 3) * 2 ** 29, random.integer(1, 9) * 2 ** 22];
    const data = [0, 1, 2, 3].map(() => random.integer(0, 90));
    const A = data.map((_, i) => [
      1,
      start + i * step,
      (start + i * step) ** 2,
      ...data.map((_, k) => -Number(k === i)),
    ]);
    const Q = { i: [3, 4, 5, 6], j: [3, 4, 5, 6], value: [2, 2, 2, 2] };
    const objective = (data[3] - 3 * data[2] + 3 * data[1] - data[0]) ** 2 / 20;
    return [{ Q, c: new Array(7).fill(0), A, rowLower: data, rowUpper: data }, objective];
  },
  "supply and demand that differ in their thirteenth digit": (random) => {
    const demand = [random.between(1e7, 9e7), random.between(1e5, 9e5)];
    const supply = (demand[0] + demand[1]) * (1 - 3e-13);
    const A = [
      [1, 1, 1, 1],
      [1, 1, 0, 0],
      [0, 0, 1, 1],
    ];
    const problem = { c: [2, 3, 5, 7], A, rowLower: [null, ...demand], rowUpper: [supply, null, null], lower: 0 };
    return [problem, 2 * demand[0] + 5 * demand[1]];
  },
};

describe.each(Object.entries(KINDS))("%s", (_, kind) => {
  it("has its answer", () => {
    for (const seed of seeds(30)) {
      const [input, answer] = kind(new Random(seed));
      const problem = toProblem(input);
      const expected =
        typeof answer === "number" ? { status: "optimal", objective: answer } : { status: answer, objective: null };
      expectAnswer(problem, solve(problem), expected, `seed ${seed}`);
    }
  });
});

it("the polish follows an error that will not fall to its ray, with no further attempt", () => {
  for (const seed of seeds(30)) {
    const [input] = KINDS["a stock that is listed twice"](new Random(seed));
    expect(solve(toProblem(input)).history.at(-1)?.route, `seed ${seed}`).toBe("direct");
  }
});

it("a small conflict among variables near 1e9 is found beside a cone whose head is near 1e18", () => {
  // The rows alone are infeasible in exact arithmetic.
  const problem = toProblem({
    c: [-6.02, 1, 0.000537, 1, -1, 1],
    A: [
      [-2.97, 0, -1, 0, 0, 0],
      [0, 0, 0.6, -7.04, -8.58, 0],
      [4.27, 5, 0, 1, 1, 0],
      [0, -5, -2, 0, 1, 0],
      [1, 0, 4.73, -1, 0, 0],
      [-2, -2, 0, 1, 0, 0],
      [0, 0, 8.91, 0, 0, 0],
    ],
    rowLower: [null, -7979999702, null, -1000001000, 5730002345, -2000000001, 8910004455],
    rowUpper: [-3970000443, null, 5270000009.75, -1000001000, 5730002364.95, null, null],
    lower: [0, 4.99, null, -2, 0, null],
    upper: [null, null, 1000000550, null, null, null],
    cones: {
      types: ["rotated"],
      sizes: [4],
      F: { i: [0, 2, 2, 3, 3], j: [5, 0, 3, 0, 3], value: [1, 1.25, 2.25, 0.25, 0.75] },
      g: [0, 1, 0, 0],
    },
  });
  expectAnswer(problem, solve(problem), { status: "primal_infeasible", objective: null }, "far");
});
