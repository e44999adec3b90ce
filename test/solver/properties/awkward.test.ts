// Kinds of problem that have misled the method, each with an answer in closed form.
import { describe, expect, it } from "vitest";
import { Model } from "../../../bench/problems/model.js";
import { Random } from "../../../bench/problems/random.js";
import { rescaled } from "../../../bench/problems/twins.js";
import { expectAnswer, lp, seeds, solve } from "./support.js";

/** Each fills a model, and returns its optimum, or null if it is infeasible. */
const KINDS: Record<string, (model: Model, random: Random) => number | null> = {
  "one variable under a parabola": (model, random) => {
    const [a, b] = [random.factor(1e4), random.between(-1, 1) * random.factor(1e3)];
    const [bound, x] = [random.factor(1e3), model.variable("x")];
    model.cost(x, -1);
    model.addProduct(model.row("q", -Infinity, [[x, b]], bound), x, x, a);
    const root = Math.sqrt(b * b + 4 * a * bound);
    return b > 0 ? (-2 * bound) / (b + root) : (b - root) / (2 * a);
  },
  "a ball that is a single point": (model, random) => {
    const [centre, cost] = [random.integer(-3, 3), random.integer(-3, 3)];
    const x = model.variable("x", -10, 10);
    model.cost(x, cost);
    model.addProduct(model.row("q", -Infinity, [[x, -2 * centre]], -(centre ** 2)), x, x, 1);
    return cost * centre;
  },
  "a unit ball far from the origin": (model, random) => {
    const [centre, x] = [random.integer(-1e4, 1e4), model.variable("x")];
    model.cost(x, 1);
    model.addProduct(model.row("q", -Infinity, [[x, -2 * centre]], 1 - centre ** 2), x, x, 1);
    return centre - 1;
  },
  "growth over many periods": (model, random) => {
    const [rate, periods] = [random.pick([1.5, 2]), random.integer(5, 30)];
    const stock = [model.variable("x", 0, 1), ...model.variables(periods, "x", 0)];
    for (const x of stock.slice(1)) model.addLinear(model.row("growth", -Infinity, [[x, 1]], 0), x - 1, -rate);
    model.cost(periods, -1);
    return -(rate ** periods);
  },
  "a ray that only a huge bound stops": (model, random) => {
    const [bound, gap] = [random.pick([1e6, 1e9]), random.integer(1, 9)];
    const [x, y] = model.variables(2, "x", -bound, bound);
    model.cost(x, -1);
    model.addLinear(model.row("follow", -Infinity, [[x, 2]], gap), y, -1);
    return -(bound + gap) / 2;
  },
  "a small conflict beside a large row": (model, random) => {
    const [x, y, large] = model.variables(3, "x", 0);
    model.cost(large, 1);
    model.addLinear(model.row("large", random.pick([1e4, 1e6, 1e9]), [[large, 1]], Infinity), x, 1);
    model.addLinear(model.row("low", 1 + random.pick([1e-3, 1e-5]), [[x, 1]], Infinity), y, 1);
    model.addLinear(model.row("high", -Infinity, [[x, 1]], 1), y, 2);
    return null;
  },
};

describe.each(Object.entries(KINDS))("%s", (_, fill) => {
  it("has its answer", () => {
    for (const seed of seeds(40)) {
      const model = new Model();
      const objective = fill(model, new Random(seed));
      const [problem, status] = [model.build(), objective === null ? "primal_infeasible" : "optimal"];
      expectAnswer(problem, solve(problem), { status, objective }, `seed ${seed}`);
    }
  });
});

it("a fixed variable on the edge of a quadratic row is feasible in any units", () => {
  for (const seed of seeds(20)) {
    const problem = rescaled(lp("min x", ["edge: [ x ^2 ] <= 9"], ["x = 3"]), seed);
    expectAnswer(problem, solve(problem), { status: "optimal", objective: 3 }, `seed ${seed}`);
  }
});

it("a problem that is unbounded without a ray claims nothing", () => {
  const { status, reason } = solve(lp("min - x", ["parabola: - y + [ x ^2 ] <= 0"]));
  expect([status, reason]).toEqual(["unknown", "diverged"]);
});
