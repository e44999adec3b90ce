import { expect, test } from "vitest";
import { Workspace, withWorkspace } from "../../../solver/linalg/workspace.js";
import { dominant, exercise, floats, ldlOf, placed, scattered } from "./matrices.js";

test("arrays come zeroed, also from memory that was used before", () => {
  const workspace = new Workspace();
  workspace.scoped(() => floats(workspace, 5).fill(7));
  expect([...workspace.ints(20)]).toEqual(Array(20).fill(0));
});

test("arrays stay valid when the memory grows", () => {
  const workspace = new Workspace();
  const early = placed(workspace, [1, 2]);
  const late = floats(workspace, workspace.view.byteLength);
  early[1] = 3;
  expect([...new Float64Array(late.buffer, early.byteOffset, 2)]).toEqual([1, 3]);
});

test("a request past the limit is refused, with the figure", () => {
  const workspace = new Workspace();
  workspace.limit = 2 ** 20;
  expect(() => floats(workspace, 2 ** 20)).toThrow(
    expect.objectContaining({ bytesNeeded: 2 ** 23 + 32, message: expect.stringMatching(/9 MB.*limit is 1 MB/) }),
  );
});

test("the kernels work above two gigabytes, where addresses are negative as integers", () => {
  const workspace = new Workspace();
  // Never touched, so it takes no real memory.
  floats(workspace, 2 ** 28 - 4000);
  const matrix = dominant(workspace, scattered(2500, 3, 1));
  const ldl = ldlOf(workspace, matrix, { factorisations: 1e6 });
  expect(exercise(workspace, matrix, ldl).error).toBeLessThan(1e-12);
});

test("a nested loan leaves the outer one's arrays and limit alone, and a failed one comes back clean", () => {
  withWorkspace((outer) => {
    const kept = placed(outer, [1, 2]);
    const limit = outer.bytesInUse;
    outer.limit = limit;
    withWorkspace((inner) => floats(inner, 100).fill(7));
    expect([[...kept], outer.limit, outer.bytesInUse]).toEqual([[1, 2], limit, limit]);
  });
  const empty = withWorkspace((workspace) => workspace.bytesInUse);
  expect(() =>
    withWorkspace((workspace) => {
      floats(workspace, 10);
      workspace.limit = 0;
      floats(workspace, 1);
    }),
  ).toThrow();
  expect(withWorkspace((workspace) => [workspace.bytesInUse, workspace.limit > 2 ** 30])).toEqual([empty, true]);
});

test("kept arrays wait for their owner, until the workspace is lent to another", () => {
  const owner = {};
  const kept = withWorkspace((workspace) => workspace.keep(owner, () => placed(workspace, [1, 2])), owner);
  withWorkspace((workspace) => {
    floats(workspace, 10).fill(7);
    withWorkspace((inner) => floats(inner, 10).fill(7));
    expect([workspace.resident, [...kept]]).toEqual([owner, [1, 2]]);
  }, owner);
  expect(withWorkspace((workspace) => [workspace.resident, workspace.bytesInUse])).toEqual([undefined, 16]);
});

test("ten thousand factorisations share one workspace, which does not grow", () => {
  const cache = new Map();
  const seen = new Set<Workspace>();
  const capacities = new Set<number>();
  for (let seed = 0; seed < 10_000; seed++) {
    withWorkspace((workspace) => {
      const matrix = dominant(workspace, scattered(12, 2, seed));
      ldlOf(workspace, matrix, { cache }).factor(matrix.offDiagonal, matrix.diagonal);
      seen.add(workspace);
      capacities.add(workspace.view.byteLength);
    });
  }
  expect([seen.size, capacities.size, cache.size]).toEqual([1, 1, 16]);
});

test("large problems in a row share one workspace too", () => {
  const large = () =>
    withWorkspace((workspace) => {
      floats(workspace, 20 * 2 ** 20);
      return workspace;
    });
  expect(large()).toBe(large());
});
