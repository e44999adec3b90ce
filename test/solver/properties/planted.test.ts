import { describe, it } from "vitest";
import { Random } from "../../../bench/problems/random.js";
import { PLANTED, SHAPES } from "./planted.js";
import { expectAnswer, seeds, solve } from "./support.js";

describe.each(Object.entries(PLANTED))("a planted %s", (_, plant) => {
  it.each(Object.entries(SHAPES))("is found with %s", (_, shape) => {
    for (const seed of seeds(25)) {
      const random = new Random(seed);
      const planted = plant(random, shape(random.integer(2, 40)));
      expectAnswer(planted.problem, solve(planted.problem), planted, `seed ${seed}`);
    }
  });
});
