// A chain of towns that shed load at a penalty. The first line pays a little for a round trip.
import { describe, expect, test } from "vitest";
import { Random } from "../../../bench/problems/random.js";
import { objectiveInRow } from "../../../bench/problems/twins.js";
import { toProblem } from "../../../solver/model/input.js";
import { DEFAULT_SETTINGS } from "../../../solver/model/settings.js";
import { solveProblem } from "../../../solver/solve.js";

const TOWNS = 4;
const GAIN = 1e-4;
const SEEDS = Array.from({ length: 40 }, (_, k) => k + 1);

function chain(seed, penalty, gain, line) {
  const random = new Random(seed);
  const draw = (least, most) => Math.round(100 * random.between(least, most)) / 100;
  const columns = [];
  for (let town = 0; town < TOWNS; town++) {
    columns.push({ cost: draw(10, 100), upper: draw(200, 600), to: town }, { cost: penalty, upper: null, to: town });
    if (town === 0) continue;
    const toll = draw(5, 15);
    columns.push({ cost: toll, upper: line, from: town - 1, to: town });
    columns.push({ cost: town === 1 ? -toll - gain : toll, upper: line, from: town, to: town - 1 });
  }
  const demands = Array.from({ length: TOWNS }, () => draw(400, 700));
  return toProblem({
    c: columns.map(({ cost }) => cost),
    A: demands.map((_, town) => columns.map(({ from, to }) => Number(to === town) - Number(from === town))),
    rowLower: demands,
    rowUpper: demands,
    lower: 0,
    upper: columns.map(({ upper }) => upper),
  });
}

const solve = (problem) => solveProblem(problem, DEFAULT_SETTINGS);

describe.each([1e7, 1e8, 1e9])("with the costs in a row, a penalty of %d", (penalty) => {
  test("hides no gain on a line of 1e10", () => {
    const ends = SEEDS.map((seed) => {
      const optimum = solve(chain(seed, penalty, 0, 1e10)).objective - GAIN * 1e10;
      const { status, objective } = solve(objectiveInRow(chain(seed, penalty, GAIN, 1e10)));
      return status === "optimal" && Math.abs(objective / optimum - 1) < 1e-6 ? "right" : status;
    });
    const others = ends.filter((end) => end !== "right");
    expect(others.filter((end) => end !== "unknown")).toEqual([]);
    // The gain is then a few dozen roundings of the penalty, and some runs cannot follow it.
    expect(others.length).toBeLessThanOrEqual(penalty < 1e9 ? 0 : 2);
  });

  test("hides no ray on an unlimited line", () => {
    const ends = SEEDS.map((seed) => solve(objectiveInRow(chain(seed, penalty, GAIN, null))).status);
    expect(new Set(ends)).toEqual(new Set(["dual_infeasible"]));
  });
});
