import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { LayoutCache } from "../../../solver/linalg/analysis.js";
import { Workspace, withWorkspace } from "../../../solver/linalg/workspace.js";
import {
  arrow,
  band,
  clique,
  constraints,
  diagonal,
  dominant,
  exercise,
  type Graph,
  grid,
  layoutOf,
  ldlOf,
  range,
  scattered,
  sideBySide,
  watching,
} from "./matrices.js";

const MANY = 1e12;
/** The bytes of an Ldl's own fields, which it takes before it asks for the rest. */
const LDL_RECORD = 48;

function analysisOf(graph: Graph, factorisations = 1) {
  return withWorkspace((workspace) => {
    const { $address, nonzeros, flops, bytes } = layoutOf(workspace, dominant(workspace, graph), { factorisations });
    // A layout's block ends with the order.
    return { nonzeros, flops, bytes, order: workspace.viewInts($address).slice(-graph.size) };
  });
}

/** Plays the elimination game. */
function fillOf({ size, edges }: Graph, order: Int32Array) {
  const neighbours = range(size).map(() => new Set<number>());
  for (const [i, j] of edges) {
    if (i === j) continue;
    neighbours[i].add(j);
    neighbours[j].add(i);
  }
  let entries = 0;
  for (const v of order) {
    entries += neighbours[v].size;
    for (const u of neighbours[v]) {
      neighbours[u].delete(v);
      for (const w of neighbours[v]) if (w !== u) neighbours[u].add(w);
    }
  }
  return entries;
}

describe("the order", () => {
  test("is a permutation, whose fill is as predicted", () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 260 }),
        fc.nat(3),
        fc.nat(),
        fc.constantFrom(1, MANY),
        (size, degree, seed, uses) => {
          const graph = scattered(size, degree, seed);
          const { order, nonzeros } = analysisOf(graph, uses);
          expect([...order.toSorted()]).toEqual(range(size));
          expect(nonzeros).toBe(fillOf(graph, order));
        },
      ),
      { seed: 3, numRuns: 80 },
    );
  });

  test.each<[string, Graph]>([
    ["a band", band(5000, 3)],
    ["an arrow", arrow(20000, 4)],
    ["an arrow too small to count as dense", arrow(60, 4)],
  ])("leaves %s without fill, but for its last few columns", (_, graph) =>
    expect(analysisOf(graph).nonzeros - graph.edges.length).toBeLessThan(10),
  );

  test("is dissected where many factorisations repay it", () => {
    const graph = sideBySide(grid(22, 3), diagonal(300), band(100, 1));
    expect(analysisOf(graph, MANY).flops).toBeLessThan(0.7 * analysisOf(graph).flops);
  });

  test("stays with minimum degree where dissection is no better", () => {
    const graph = constraints(2000, 60, 0.05, 1);
    expect(analysisOf(graph, MANY).flops).toBeLessThanOrEqual(analysisOf(graph).flops);
  });

  test("puts the columns of dense constraints in panels", () => {
    // An entry of a thin column takes 20 bytes, and one of a panel 8, beside the 16 that list the matrix's own.
    const { bytes, nonzeros } = analysisOf(constraints(400, 60, 0.9, 1));
    expect(bytes / nonzeros).toBeLessThan(30);
  });

  test("is the given one for a matrix that is nearly full, unless many factorisations repay a better", () => {
    const graph = arrow(200, 130);
    expect([...analysisOf(graph).order]).toEqual(range(200));
    expect(analysisOf(graph, 100).nonzeros).toBe(graph.edges.length);
  });
});

describe("memory", () => {
  test.each<[string, Graph]>([
    ["a diagonal", diagonal(3000)],
    ["a band", band(3000, 2)],
    ["a clique", clique(150)],
    ["a cube", grid(17, 3)],
  ])("for %s is predicted closely, and refused beforehand", (_, graph) =>
    withWorkspace((workspace) => {
      const matrix = dominant(workspace, graph);
      const analysis = layoutOf(workspace, matrix);
      const before = workspace.bytesInUse;
      const make = () => workspace.scoped(() => ldlOf(workspace, matrix, {}, analysis) && workspace.bytesInUse);
      const bytesNeeded = before + analysis.bytes + LDL_RECORD;
      workspace.limit = bytesNeeded - 1;
      expect(make).toThrow(expect.objectContaining({ bytesNeeded }));
      workspace.limit = bytesNeeded;
      expect(make() - before).toBeGreaterThan(0.75 * analysis.bytes);
    }),
  );

  test("for a factor beyond four gigabytes is measured without overflow", () =>
    withWorkspace((workspace) => {
      const matrix = dominant(workspace, scattered(100_000, 5, 1));
      const analysis = layoutOf(workspace, matrix, { factorisations: 0 });
      expect(analysis.bytes).toBeGreaterThan(Math.max(2 ** 32, 8 * analysis.nonzeros));
      expect(() => ldlOf(workspace, matrix, {}, analysis)).toThrow(/needs at least \d{4,} MB/);
    }));
});

describe("the cache", () => {
  /** The block that the cache holds for it. */
  const blockOf = (graph: Graph, cache: LayoutCache) => {
    withWorkspace((workspace) => layoutOf(workspace, dominant(workspace, graph), { cache }));
    return [...cache.values()].at(-1)?.block;
  };

  test("serves several patterns, in another workspace", () => {
    const cache = new Map();
    const graphs = [grid(12, 2), scattered(144, 3, 1)];
    const layouts = graphs.map((graph) => blockOf(graph, cache));
    const workspace = new Workspace();
    graphs.forEach((graph, k) => {
      const matrix = dominant(workspace, graph);
      expect(blockOf(graph, cache)).toBe(layouts[k]);
      expect(exercise(workspace, matrix, ldlOf(workspace, matrix, { cache }))).toEqual(
        exercise(workspace, matrix, ldlOf(workspace, matrix)),
      );
    });
  });

  test("is not fooled by a key that collides", () => {
    const [one, other] = [new Map(), new Map()];
    const wrong = blockOf({ size: 3, edges: [[0, 1]] }, one);
    const graph: Graph = { size: 3, edges: [[0, 2]] };
    blockOf(graph, other);
    other.set([...other.keys()][0], [...one.values()][0]);
    expect(blockOf(graph, other)).not.toBe(wrong);
  });

  test("drops the least recently used", () => {
    const cache = new Map();
    const kept = blockOf(band(5, 1), cache);
    for (const size of range(100, 6)) {
      blockOf(band(size, 1), cache);
      expect(blockOf(band(5, 1), cache)).toBe(kept);
    }
    expect(cache.size).toBe(16);
  });
});

test("a stop at any poll of the analysis caches nothing", () =>
  withWorkspace((workspace) => {
    const matrix = dominant(workspace, grid(10, 3));
    const options = { cache: new Map(), factorisations: MANY };
    let polls = 0;
    workspace.watch = watching(() => void polls++);
    layoutOf(workspace, matrix, { factorisations: MANY });
    expect(polls).toBeGreaterThan(5);
    for (let left of range(polls)) {
      workspace.watch = watching(() => {
        if (left-- === 0) throw new Error("stop");
      });
      expect(() => layoutOf(workspace, matrix, options)).toThrow("stop");
      expect(options.cache.size).toBe(0);
    }
  }));
