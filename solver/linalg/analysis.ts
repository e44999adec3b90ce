import { remembered } from "./cache.js";
import { layOut, type Shape } from "./layout.js";
import { chooseOrdering } from "./ordering.js";
import type { Pattern } from "./pattern.js";
import { storageBytes } from "./storage.js";
import type { Workspace } from "./workspace.js";

export interface AnalysisOptions {
  /** Keeps a few analyses for later calls, with this workspace or another. */
  readonly cache?: Map<string, unknown>;
  /** Decides whether a slower search for an order pays, and whether threads do. The default is 1. */
  readonly expectedFactorisations?: number;
}

export interface Analysis extends Shape {
  readonly size: number;
  /** Of L, below the diagonal. */
  readonly nonzeros: number;
  /** Of one factorisation. */
  readonly flops: number;
  /** The most that an `Ldl` allocates on one thread. Further threads are started only if their scratch fits too. */
  readonly bytes: number;
  /** Must be unchanged when an `Ldl` is made. */
  readonly pattern: Pattern;
}

/** Orders a pattern and plans its factor. It leaves nothing in the workspace. */
export function analyse(workspace: Workspace, pattern: Pattern, options: AnalysisOptions = {}): Analysis {
  const { cache, expectedFactorisations = 1 } = options;
  const { size } = pattern;
  const plan = (): Omit<Analysis, "pattern"> => {
    const ordering = chooseOrdering(workspace, pattern, expectedFactorisations);
    workspace.poll();
    const shape = layOut(workspace, ordering, expectedFactorisations);
    const { nonzeros, flops } = ordering;
    return { ...shape, size, nonzeros, flops, bytes: storageBytes(shape, pattern.start[size]) };
  };
  return workspace.scoped(() => ({
    ...(cache ? remembered(workspace, cache, pattern, `${expectedFactorisations}`, plan) : plan()),
    pattern,
  }));
}
