// No solver runs here: the answers are planted, so the proof is tested apart from the method.
import { describe, expect, it } from "vitest";
import { Random } from "../../../bench/problems/random.js";
import type { Problem } from "../../../solver/model/problem.js";
import { DEFAULT_SETTINGS } from "../../../solver/model/settings.js";
import { type ConeVectors, emptySolution, type Solution } from "../../../solver/model/solution.js";
import { product, summed } from "../../../solver/proof/products.js";
import { verifySolution } from "../../../solver/proof/verify.js";
import { PLANTED, SHAPES } from "../properties/planted.js";
import { lp, seeds } from "../properties/support.js";

function answers(kind: keyof typeof PLANTED) {
  return Object.values(SHAPES).flatMap((shape) =>
    seeds(4).map((seed) => {
      const { problem, status, objective, vectors } = PLANTED[kind](new Random(seed), shape(20));
      const rows = summed(problem.A.rows, (sums) =>
        sums.addProduct(problem.A, vectors.x).addQuadraticRows(problem.rowQ, vectors.x),
      );
      const solution: Solution = {
        ...emptySolution(status, DEFAULT_SETTINGS),
        objective,
        dualObjective: objective,
        variables: { names: [...problem.variableNames], values: [...vectors.x], duals: [...vectors.z] },
        constraints: { names: [...problem.rowNames], values: [...rows.value], duals: [...vectors.y] },
        cones: problem.cones && {
          names: [...problem.cones.names],
          sizes: [...problem.cones.sizes],
          values: [...product(problem.cones.F, vectors.x).value.map((value, e) => value + (problem.cones?.g[e] ?? 0))],
          duals: [...(vectors.w ?? [])],
        },
      };
      return { problem, solution };
    }),
  );
}

type Tamper = (solution: Solution, problem: Problem) => unknown;

const nudge = (values: number[], k: number) => values.splice(k, 1, values[k] + 1e-3);
const negate = (values: number[]) => values.splice(0, values.length, ...values.map((value) => -value));
const firstActive = (duals: number[]) => duals.findIndex((dual) => dual !== 0);

const ANY_CLAIM: Record<string, Tamper> = {
  "a missing value": ({ variables }) => variables.values.pop(),
  "an extra dual": ({ constraints }) => constraints.duals.push(0),
  "a renamed variable": ({ variables }) => variables.names.splice(3, 1, "other"),
  "rows in another order": ({ constraints }) => constraints.names.reverse(),
  "a value that is not a number": ({ variables }) => variables.values.splice(0, 1, Number.NaN),
  "an infinite dual": ({ constraints }) => constraints.duals.splice(0, 1, Infinity),
  "every vector zeroed": ({ variables, constraints }) =>
    [variables.values, variables.duals, constraints.duals].map((values) => values.fill(0)),
};

const TAMPERS: Record<keyof typeof PLANTED, Record<string, Tamper>> = {
  optimum: {
    "a moved variable": ({ variables }) => nudge(variables.values, firstActive(variables.duals)),
    "a changed dual of a variable": ({ variables }) => nudge(variables.duals, 0),
    "a changed dual of a row": ({ constraints }) => nudge(constraints.duals, 0),
    "duals of the opposite sign": ({ variables, constraints }) => [variables.duals, constraints.duals].map(negate),
    "a changed row value": ({ constraints }) => nudge(constraints.values, 0),
    "a changed objective": (s) => Object.assign(s, { objective: Number(s.objective) + 1e-3 }),
    "no objective": (s) => Object.assign(s, { objective: null }),
    "a changed dual objective": (s) => Object.assign(s, { dualObjective: Number(s.dualObjective) - 1e-3 }),
  },
  conflict: {
    "a changed weight on a bound": ({ variables }) => nudge(variables.duals, 0),
    "a row left out": ({ constraints }) => constraints.duals.splice(-1, 1, 0),
    "weights of the opposite sign": ({ variables, constraints }) => [variables.duals, constraints.duals].map(negate),
    "a problem that is just feasible": (_, { rowLower }) => rowLower[rowLower.length - 1]--,
  },
  ray: {
    "the opposite direction": ({ variables }) => negate(variables.values),
    "a bound in the way": (_, { upper }) => upper.set([1e15]),
    "the opposite sense": (_, problem) => Object.assign(problem, { sense: "maximize" }),
  },
};

describe.each(Object.keys(PLANTED) as (keyof typeof PLANTED)[])("a planted %s", (kind) => {
  const planted = answers(kind);

  it("passes", () => {
    for (const { problem, solution } of planted) expect(verifySolution(problem, solution).failures).toEqual([]);
  });

  it.each(Object.entries({ ...ANY_CLAIM, ...TAMPERS[kind] }))("is refused with %s", (_, tamper) => {
    for (const { problem, solution } of structuredClone(planted)) {
      tamper(solution, problem);
      const { holds, failures } = verifySolution(problem, solution);
      expect([holds, failures.length > 0]).toEqual([false, true]);
    }
  });

  it("is refused under any other status", () => {
    const statuses = ["optimal", "primal_infeasible", "dual_infeasible", "unknown", "rejected", "failed"] as const;
    for (const { problem, solution } of planted) {
      const passing = statuses.filter((status) => verifySolution(problem, { ...solution, status }).holds);
      expect(passing).toEqual([solution.status]);
    }
  });
});

describe.each(["optimum", "conflict"] as const)("the cones of a planted %s", (kind) => {
  const planted = answers(kind).filter(({ solution }) => solution.cones?.duals.some((dual) => dual !== 0));

  it.each<[string, (cones: ConeVectors) => unknown]>([
    ["a changed dual", ({ duals }) => nudge(duals, firstActive(duals))],
    ["duals of the opposite sign", ({ duals }) => negate(duals)],
    ["no duals", ({ duals }) => duals.fill(0)],
    ["a missing dual", ({ duals }) => duals.pop()],
    ["other sizes", ({ sizes }) => sizes.push(1)],
  ])("are refused with %s", (_, tamper) => {
    expect(planted.length).toBeGreaterThan(6);
    for (const { problem, solution } of structuredClone(planted)) {
      tamper(solution.cones as ConeVectors);
      expect(verifySolution(problem, solution).holds).toBe(false);
    }
  });
});

it("takes bounds that cross as proof of infeasibility, and bounds that meet as none", () => {
  const claim = emptySolution("primal_infeasible", DEFAULT_SETTINGS);
  expect(verifySolution(lp("min x", [], ["2 <= x <= 1"]), claim).holds).toBe(true);
  expect(verifySolution(lp("min x", [], ["1 <= x <= 1"]), claim).holds).toBe(false);
});
