import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import { afterEach, beforeEach, expect, test } from "vitest";
import type { Ldl } from "../../../solver/linalg/kernels.generated.js";
import { Workspace } from "../../../solver/linalg/workspace.js";
import {
  band,
  clique,
  dominant,
  exercise,
  type Graph,
  grid,
  layoutOf,
  ldlOf,
  range,
  sideBySide,
  watching,
} from "./matrices.js";

const MANY = { factorisations: 1e4 };
let exits: Promise<unknown>[];
const watch = (worker: Worker) => exits.push(once(worker, "exit"));

beforeEach(() => {
  exits = [];
  process.on("worker", watch);
});
afterEach(() => void process.off("worker", watch));

/** Waits for every worker that was started to end, and gives their exit codes. */
async function exitCodes() {
  await new Promise(setImmediate);
  return (await Promise.all(exits)).flat();
}

test.each<[string, () => Graph]>([
  ["a cube", () => grid(17, 3)],
  ["one large front", () => clique(500)],
  ["a forest", () => sideBySide(grid(13, 3), band(4000, 2), grid(70, 2), clique(420))],
])("%s gives the same bits on one, two and three threads", async (_, graph) => {
  const workspace = new Workspace();
  const matrix = dominant(workspace, graph());
  for (let j = 0; j < matrix.pattern.size; j += 97) matrix.diagonal[j] *= -1;
  const outcome = (ldl: Ldl) => {
    const { wrong, bits } = exercise(workspace, matrix, ldl);
    const direction = ldl.firstWrongDirection();
    return { wrong, bits: Buffer.concat([bits, new Uint8Array(direction.slice().buffer)]).toString("base64") };
  };
  const alone = outcome(ldlOf(workspace, matrix, MANY));
  expect(alone.wrong).toBeGreaterThan(0);
  const earlier: Ldl[] = [];
  for (const threads of [2, 3]) {
    const ldl = ldlOf(workspace, matrix, { ...MANY, threads });
    expect(ldl.threads).toBe(threads);
    // Workers join when they are ready, so go on until they have had a hand in several factorisations.
    for (let helped = 0; helped < 4; helped += Number(workersFoundWrongPivots(ldl)))
      expect(outcome(ldl)).toEqual(alone);
    earlier.push(ldl);
  }
  // The first has lost its threads to the second.
  expect(outcome(earlier[0])).toEqual(alone);
  workspace.clearFor(undefined);
  expect(await exitCodes()).toEqual([0, 0, 0]);
});

function workersFoundWrongPivots(ldl: Ldl) {
  return range(ldl.threads - 1, 1).some((thread) => ldl.wrongPivots(thread) > 0);
}

test("no thread starts for little work, for a chain, or without room for its scratch", async () => {
  const workspace = new Workspace();
  const cube = dominant(workspace, grid(17, 3));
  expect(ldlOf(workspace, cube, { threads: 4 }).threads).toBe(1);
  expect(ldlOf(workspace, dominant(workspace, band(20000, 2)), { ...MANY, threads: 4 }).threads).toBe(1);
  const analysis = layoutOf(workspace, cube, MANY);
  workspace.limit = workspace.bytesInUse + analysis.bytes + 1024;
  const ldl = ldlOf(workspace, cube, { threads: 16 }, analysis);
  expect(ldl.threads).toBeLessThan(4);
  const started = ldl.threads - 1;
  workspace.clearFor(undefined);
  expect(await exitCodes()).toHaveLength(started);
});

test.each([1, 3])(
  "a poll that throws stops a factorisation on %i threads, and the next one is sound",
  async (threads) => {
    const workspace = new Workspace();
    const matrix = dominant(workspace, grid(20, 3));
    const ldl = ldlOf(workspace, matrix, { ...MANY, threads });
    const { bits } = exercise(workspace, matrix, ldl);
    for (let stops = 0; stops < 8; ) {
      workspace.watch = watching(() => {
        stops++;
        throw new Error("stop");
      });
      try {
        ldl.factor(matrix.offDiagonal, matrix.diagonal);
      } catch (error) {
        expect(error).toEqual(new Error("stop"));
      }
      workspace.watch = watching(() => {});
      expect(exercise(workspace, matrix, ldl).bits.equals(bits)).toBe(true);
    }
    workspace.clearFor(undefined);
    expect(await exitCodes()).toHaveLength(threads - 1);
  },
);

test("a worker that starts after the close leaves the workspace alone", async () => {
  const workspace = new Workspace();
  const matrix = dominant(workspace, grid(17, 3));
  const before = workspace.bytesInUse;
  workspace.scoped(() => ldlOf(workspace, matrix, { ...MANY, threads: 2 }));
  const reused = workspace.ints((workspace.view.byteLength - before) / 4 - 4).fill(1);
  expect(await exitCodes()).toEqual([0]);
  expect(reused.every((entry) => entry === 1)).toBe(true);
});
