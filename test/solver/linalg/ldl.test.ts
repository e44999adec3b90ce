import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withWorkspace } from "../../../solver/linalg/workspace.js";
import {
  arrow,
  band,
  clique,
  constraints,
  diagonal,
  dominant,
  exercise,
  floats,
  type Graph,
  grid,
  ldlOf,
  multiply,
  placed,
  range,
  scattered,
  sideBySide,
} from "./matrices.js";

function expectSolves(graph: Graph, positives?: number, factorisations = 1) {
  withWorkspace((workspace) => {
    const matrix = dominant(workspace, graph, positives);
    const { wrong, error } = exercise(workspace, matrix, ldlOf(workspace, matrix, { factorisations }));
    expect(wrong).toBe(0);
    expect(error).toBeLessThan(1e-12);
  });
}

const seeds = fc.nat();
const graphs = fc
  .array(
    fc.oneof(
      fc.tuple(fc.integer({ min: 1, max: 300 }), fc.nat(6), seeds).map((drawn) => scattered(...drawn)),
      fc.tuple(fc.integer({ min: 1, max: 120 }), fc.nat(70)).map((drawn) => band(...drawn)),
      fc
        .tuple(fc.nat(150), fc.integer({ min: 1, max: 70 }), fc.constantFrom(0.1, 0.7, 1), seeds)
        .map((drawn) => constraints(...drawn)),
      fc.integer({ min: 1, max: 7 }).map((side) => grid(side, 3)),
    ),
    { minLength: 1, maxLength: 3 },
  )
  .map((parts) => sideBySide(...parts));

describe("solves", () => {
  test.each<[string, () => Graph]>([
    ["no rows", () => diagonal(0)],
    ["one row", () => diagonal(1)],
    ["a diagonal", () => diagonal(700)],
    ["a chain", () => band(3000, 1)],
    ["a wide band", () => band(600, 30)],
    ["an arrow", () => arrow(3000, 3)],
    ["rows that are all dense", () => clique(200)],
    ["a matrix that is nearly full", () => arrow(200, 130)],
    ["dense constraints", () => constraints(500, 45, 0.9, 1)],
    ["a mesh", () => grid(60, 2)],
    ["a factor large enough to be split into tasks", () => grid(18, 3)],
    ["a thick band, which is nearly all top", () => band(5000, 80)],
    ["unconnected parts", () => sideBySide(clique(70), diagonal(5), grid(9, 2), arrow(400, 1))],
  ])("%s", (_, graph) => expectSolves(graph()));

  test("dense blocks of every width around the tile and panel sizes", () => {
    for (const size of [...range(22, 12), ...range(9, 61), 127, 128, 129]) expectSolves(clique(size));
  });

  test.each([0, 150])("%i positive pivots of 150", (positives) => expectSolves(scattered(150, 4, 1), positives));

  test("signs in any order", () =>
    withWorkspace((workspace) => {
      const matrix = dominant(workspace, sideBySide(clique(40), scattered(150, 4, 1)));
      const ldl = ldlOf(workspace, matrix);
      for (let j = 0; j < 190; j += 3) matrix.diagonal[j] *= -1;
      expect(exercise(workspace, matrix, ldl).wrong).toBeGreaterThan(0);
      matrix.signs.set(matrix.diagonal.map(Math.sign));
      expect(exercise(workspace, matrix, ldl)).toMatchObject({ wrong: 0, error: expect.closeTo(0, 12) });
    }));

  test("random patterns, with and without dissection", () => {
    fc.assert(
      fc.property(graphs, fc.nat(100), fc.constantFrom(1, 1e12), (graph, percent, factorisations) =>
        expectSolves(graph, Math.round((graph.size * percent) / 100), factorisations),
      ),
      { seed: 1, numRuns: 250 },
    );
  });

  test("after a factorisation full of NaN, without allocating", () =>
    withWorkspace((workspace) => {
      const matrix = dominant(workspace, scattered(400, 3, 2));
      const ldl = ldlOf(workspace, matrix);
      const before = exercise(workspace, matrix, ldl);
      const poison = floats(workspace, matrix.offDiagonal.length).fill(Number.NaN);
      workspace.limit = workspace.bytesInUse;
      expect(ldl.factor(poison, matrix.diagonal)).toBeGreaterThan(0);
      ldl.solve(poison);
      workspace.limit = Number.POSITIVE_INFINITY;
      expect(exercise(workspace, matrix, ldl)).toEqual(before);
    }));
});

describe("pivots", () => {
  test.each([
    ["tiny but right", 1e-30, 1, 0, 1e-30],
    ["of the wrong sign", -4, 1, 1, 4],
    ["wrong and tiny", -1e-30, 1, 1, 1e-8],
    ["zero", 0, 1, 1, 1e-8],
    ["NaN", Number.NaN, 1, 1, 1e-8],
    ["positive among the negatives", 4, 0, 1, -4],
  ])("%s", (_, entry, positives, wrong, pivot) =>
    withWorkspace((workspace) => {
      const matrix = dominant(workspace, diagonal(1), positives);
      const ldl = ldlOf(workspace, matrix);
      const b = placed(workspace, [1]);
      expect(ldl.factor(matrix.offDiagonal, placed(workspace, [entry]))).toBe(wrong);
      ldl.solve(b);
      expect(b[0]).toBe(1 / pivot);
    }),
  );

  // With a hub joined to unit leaves by ones, the hub's pivot is its diagonal less their count, exactly.
  describe.each<[string, Graph, number]>([
    ["thin columns", arrow(9, 1), 1],
    ["a panel under thin columns", constraints(2, 40, 1, 1), 40],
    ["a panel under panels", constraints(300, 40, 1, 1), 40],
  ])("the floor, in %s", (_, graph, hubs) => {
    test.each([false, true])("%s", (floorsPivots) =>
      withWorkspace((workspace) => {
        const matrix = dominant(workspace, graph, graph.size);
        const leaves = graph.size - hubs;
        const hub = hubs === 1 ? 0 : leaves;
        const { start, index } = matrix.pattern;
        for (let j = 0; j < graph.size; j++) {
          for (let p = start[j]; p < start[j + 1]; p++) matrix.offDiagonal[p] = j === hub || index[p] === hub ? 1 : 0;
        }
        matrix.diagonal.fill(1)[hub] = leaves * (1 + 2 ** -50);
        const ldl = ldlOf(workspace, matrix, { floorsPivots });
        expect(ldl.factor(matrix.offDiagonal, matrix.diagonal)).toBe(0);
        const b = floats(workspace, graph.size);
        b[hub] = 1;
        ldl.solve(b);
        expect(1 / b[hub] / (floorsPivots ? 4e-15 * leaves : matrix.diagonal[hub] - leaves)).toBeCloseTo(1, 9);
      }),
    );
  });

  test("the first wrong one has a direction of that curvature", () => {
    fc.assert(
      fc.property(graphs, fc.nat(), fc.constantFrom(-1, -1e-3, -1e300), (graph, pick, entry) =>
        withWorkspace((workspace) => {
          const matrix = dominant(workspace, graph, graph.size);
          const culprit = pick % graph.size;
          matrix.diagonal[culprit] = entry;
          const ldl = ldlOf(workspace, matrix);
          expect(ldl.factor(matrix.offDiagonal, matrix.diagonal)).toBeGreaterThan(0);
          const v = ldl.firstWrongDirection();
          const image = multiply(matrix, v);
          // Mv vanishes on the earlier columns, so vᵀMv is its entry at the pivot.
          expect(v[culprit]).toBe(1);
          expect(image[culprit]).toBeLessThanOrEqual(entry);
          expect(v.reduce((sum, weight, j) => sum + weight * image[j], 0) / image[culprit]).toBeCloseTo(1, 9);
        }),
      ),
      { seed: 2, numRuns: 80 },
    );
  });
});
