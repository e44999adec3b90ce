import { Random } from "../../../bench/problems/random.js";
import { analyse, type LayoutCache } from "../../../solver/linalg/analysis.js";
import { Ldl, Graph as Pattern } from "../../../solver/linalg/kernels.generated.js";
import type { Workspace } from "../../../solver/linalg/workspace.js";

type Edge = [number, number];
export interface Graph {
  size: number;
  edges: Edge[];
}
type Matrix = ReturnType<typeof dominant>;

function graph(size: number, neighbours: (v: number) => number[]): Graph {
  return { size, edges: range(size).flatMap((v) => neighbours(v).map((u): Edge => [v, u])) };
}

export const range = (length: number, from = 0) => Array.from({ length }, (_, k) => from + k);
export const diagonal = (size: number) => graph(size, () => []);
export const band = (size: number, width: number) => graph(size, (v) => range(Math.min(width, size - 1 - v), v + 1));
export const clique = (size: number) => band(size, size);
/** The first `hubs` vertices meet all the others, which is the worst place for them. */
export const arrow = (size: number, hubs: number) => graph(size, (v) => range(Math.min(v, hubs)));

export function grid(side: number, dimensions: number): Graph {
  const strides = range(dimensions).map((d) => side ** d);
  return graph(side ** dimensions, (v) => strides.filter((s) => Math.floor(v / s) % side > 0).map((s) => v - s));
}

export function scattered(size: number, degree: number, seed: number): Graph {
  const random = new Random(seed);
  return graph(size, () => range(degree).map(() => random.integer(0, size - 1)));
}

/** Variables that meet a share of the rows, and not each other. */
export function constraints(variables: number, rows: number, density: number, seed: number): Graph {
  const random = new Random(seed);
  return graph(variables + rows, (v) =>
    v < variables ? range(rows, variables).filter(() => random.chance(density)) : [],
  );
}

export function sideBySide(...graphs: Graph[]): Graph {
  return graphs.reduce((all, { size, edges }) => ({
    size: all.size + size,
    edges: all.edges.concat(edges.map(([i, j]) => [i + all.size, j + all.size])),
  }));
}

/** A quasi-definite matrix on the graph, with a dominant diagonal so that its solves are accurate. */
export function dominant(workspace: Workspace, { size, edges }: Graph, positives = Math.ceil(size / 2), seed = 1) {
  const random = new Random(seed);
  const columns = range(size).map(() => new Set<number>());
  for (const [i, j] of edges) if (i !== j) columns[Math.min(i, j)].add(Math.max(i, j));
  const start = workspace.ints(size + 1);
  for (let j = 0; j < size; j++) start[j + 1] = start[j] + columns[j].size;
  const pattern = Pattern.place(workspace, {
    size,
    start,
    index: Int32Array.from(columns.flatMap((rows) => [...rows])),
  });
  const offDiagonal = placed(
    workspace,
    range(start[size]).map(() => random.between(-1, 1)),
  );
  const diagonal = floats(workspace, size).fill(1);
  const sums = multiply({ pattern, offDiagonal: offDiagonal.map(Math.abs), diagonal }, diagonal);
  const signs = workspace.ints(size).fill(-1).fill(1, 0, positives);
  diagonal.set(sums.map((sum, j) => signs[j] * sum));
  return { pattern, offDiagonal, diagonal, signs };
}

export function multiply({ pattern, offDiagonal, diagonal }: Omit<Matrix, "signs">, x: Float64Array) {
  const product = x.map((entry, j) => entry * diagonal[j]);
  const { size, start, index } = pattern;
  for (let j = 0; j < size; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      product[j] += offDiagonal[p] * x[index[p]];
      product[index[p]] += offDiagonal[p] * x[j];
    }
  }
  return product;
}

interface Options {
  factorisations?: number;
  cache?: LayoutCache;
  floorsPivots?: boolean;
  threads?: number;
}

export function layoutOf(workspace: Workspace, { pattern }: Matrix, { factorisations = 1, cache }: Options = {}) {
  return analyse(workspace, pattern, factorisations, cache);
}

export function ldlOf(
  workspace: Workspace,
  matrix: Matrix,
  options: Options = {},
  layout = layoutOf(workspace, matrix, options),
) {
  return Ldl.create(
    workspace,
    layout,
    matrix.pattern,
    matrix.signs,
    options.floorsPivots ?? false,
    options.threads ?? 1,
  );
}

export function placed(workspace: Workspace, values: ArrayLike<number>) {
  return workspace.viewFloats(workspace.place(Float64Array.from(values)));
}

/** Factors, solves for known answers, and reports how that went. */
export function exercise(workspace: Workspace, matrix: Matrix, ldl: Ldl) {
  return workspace.scoped(() => {
    const wrong = ldl.factor(matrix.offDiagonal, matrix.diagonal);
    const answers = [1, 2, 3].map((k) => matrix.diagonal.map((_, j) => Math.cos(k * j)));
    const sides = answers.map((x) => placed(workspace, multiply(matrix, x)));
    for (const side of sides) ldl.solve(side);
    const errors = sides.map((x, k) =>
      x.reduce((most, entry, j) => Math.max(most, Math.abs(entry - answers[k][j])), 0),
    );
    return {
      wrong,
      error: Math.max(...errors),
      bits: Buffer.concat(sides.map((x) => new Uint8Array(x.slice().buffer))),
    };
  });
}

export const watching = (poll: () => void) => ({ poll, enter: () => 0 });

export const floats = (workspace, length) => workspace.viewFloats(workspace.exports.newFloats(length) >>> 0);
