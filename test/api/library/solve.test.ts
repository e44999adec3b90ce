import { describe, expect, test, vi } from "vitest";
import { ProblemError, prepare, solve, solveAsync, verify } from "../../../api/index.js";
import { layOutFactor } from "../../../solver/linalg/kernels.generated.js";
import { chain, QCQO1, QCQO1_OPTIMUM, untimed } from "./problems.js";

vi.mock("../../../solver/linalg/kernels.generated.js", { spy: true });

describe.each([
  ["solve", async (problem, settings) => solve(problem, settings)],
  ["solveAsync", solveAsync],
])("%s", (_, run) => {
  test("takes a start, and names a field that has the wrong shape", async () => {
    const start = await run(chain(50));
    expect(await run(chain(50), { start })).toMatchObject({ status: "optimal", iterations: 0 });
    expect(untimed(await run(chain(50)))).toEqual(untimed(start));
    await expect(run(chain(50), { start: { variables: { values: 1 } } })).rejects.toThrow(
      /^start.variables.values must/,
    );
  });

  test("proves an optimum", async () => {
    const solution = await run(QCQO1);
    expect(solution.objective).toBeCloseTo(QCQO1_OPTIMUM, 8);
    expect(solution.constraints.duals[0]).toBeCloseTo(0.941876509, 6);
    expect(verify(QCQO1, solution).holds).toBe(true);
  });

  test("reports each iteration as it is kept in the history", async () => {
    const seen = [];
    const { history } = await run(QCQO1, { onIteration: (line) => seen.push(line) });
    expect(seen.length).toBeGreaterThan(2);
    expect(seen).toEqual(history);
  });

  test("stops with the best point when the callback aborts", async () => {
    const controller = new AbortController();
    const onIteration = ({ iteration }) => iteration === 1 && controller.abort();
    const solution = await run(QCQO1, { signal: controller.signal, onIteration });
    expect(solution).toMatchObject({ status: "unknown", reason: "cancelled", iterations: 1 });
    expect(solution.variables.values).toHaveLength(3);
  });

  test("does not start when the signal is aborted already", async () => {
    const solution = await run(QCQO1, { signal: AbortSignal.abort() });
    expect(solution).toMatchObject({ status: "unknown", reason: "cancelled", iterations: 0 });
  });

  test("throws what the callback throws, and works afterwards", async () => {
    const error = new Error("mine");
    const onIteration = () => {
      throw error;
    };
    await expect(run(QCQO1, { onIteration })).rejects.toBe(error);
    expect((await run(QCQO1)).status).toBe("optimal");
  });

  test("keeps to a limit", async () => {
    expect(await run(QCQO1, { maxIterations: 1 })).toMatchObject({ status: "unknown", reason: "iteration_limit" });
  });

  test("returns a non-convex problem as rejected", async () => {
    expect(await run({ ...QCQO1, sense: "maximize" })).toMatchObject({
      status: "rejected",
      error: { kind: "nonconvex" },
    });
  });

  test("solves a problem with no variables", async () => {
    expect(await run({ c: [], constant: 2 })).toMatchObject({ status: "optimal", objective: 2 });
  });

  test.each([
    ["c[1] must be a finite number", { ...QCQO1, c: [0, Number.NaN, 0] }, {}],
    ['Unknown field "tol" in settings', QCQO1, { tol: 1 }],
    ["signal must be an AbortSignal", QCQO1, { signal: new AbortController() }],
    ["onIteration must be a function", QCQO1, { onIteration: true }],
    ["settings must be an object", QCQO1, null],
  ])("names a mistake: %s", async (message, problem, settings) => {
    const error = await run(problem, settings).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ProblemError);
    expect(error.message).toContain(message);
  });

  test("gives the same answer with an earlier analysis as without", async () => {
    for (const problem of [chain(30), chain(30, 1), chain(31), chain(30, 2)]) {
      expect(untimed(await run(problem))).toEqual(untimed(solve(problem, { reuse: false })));
    }
  });
});

test("a callback may itself solve", () => {
  const inner = [];
  const outer = solve(QCQO1, { onIteration: () => inner.push(solve(chain(5)).objective) });
  expect(untimed(outer)).toEqual(untimed(solve(QCQO1)));
  expect(new Set(inner)).toEqual(new Set([solve(chain(5)).objective]));
});

test("new numbers on the same pattern are not ordered again, unless reuse is off", () => {
  const isOrdered = (problem, settings) => {
    layOutFactor.mockClear();
    solve(problem, settings);
    return layOutFactor.mock.calls.length > 0;
  };
  solve(chain(200));
  expect([isOrdered(chain(200, 1)), isOrdered(chain(200, 1), { reuse: false })]).toEqual([false, true]);
});

describe("prepare", () => {
  const problem = {
    Q: [
      [2, 0],
      [0, 2],
    ],
    c: [-2, -4],
    A: [[1, 1]],
    rowUpper: [2],
    lower: 0,
  };

  test("applies each change to the problem itself", () => {
    const prepared = prepare(problem);
    for (const changes of [
      {},
      { c: [-3, -4] },
      { rowUpper: [-1] },
      { lower: null, rowLower: 2, constant: 5 },
      { upper: 0.5 },
    ]) {
      const [warm, cold] = [prepared.solve(changes), solve({ ...problem, ...changes })];
      expect([warm.status, warm.objective ?? 0]).toEqual([cold.status, expect.closeTo(cold.objective ?? 0, 8)]);
    }
  });

  test.each([true, false])("with warmStart %s", (warmStart) => {
    const prepared = prepare(problem, { warmStart });
    prepared.solve();
    expect(prepared.solve({ c: [-3, -4] }).history[0].route).toBe(warmStart ? "active-set" : "direct");
  });

  test("refuses a change of a matrix or of a size", () => {
    expect(() => prepare(problem).solve({ A: [[1, 2]] })).toThrow(/Unknown field "A" in the changes/);
    expect(() => prepare(problem).solve({ c: [1] })).toThrow(/c has length 1, but the problem has 2 variables/);
  });
});

describe("solveAsync", () => {
  test("lets the event loop run, and copies the problem at the call", async () => {
    const problem = structuredClone(QCQO1);
    const order = [];
    const answer = solveAsync(problem, { signal: new AbortController().signal, onIteration: () => order.push("line") });
    problem.c[1] = 100;
    order.push("returned");
    expect((await answer).objective).toBeCloseTo(QCQO1_OPTIMUM, 8);
    expect(order.slice(0, 2)).toEqual(["returned", "line"]);
  });

  test("gives each of many solves its own answer, and lets a waiting one be aborted", async () => {
    const problems = Array.from({ length: 300 }, (_, k) => chain(4, k / 100));
    const answers = Promise.all(problems.map((problem) => solveAsync(problem)));
    const controller = new AbortController();
    const waiting = solveAsync(QCQO1, { signal: controller.signal });
    controller.abort();
    expect(await waiting).toMatchObject({ status: "unknown", reason: "cancelled" });
    expect((await answers).map(({ objective }) => objective)).toEqual(problems.map((p) => solve(p).objective));
  });
});
