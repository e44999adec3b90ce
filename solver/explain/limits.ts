import type { ConflictMember } from "../model/explanation.js";
import type { Subsystem } from "../model/phase-one.js";
import type { Problem } from "../model/problem.js";
import { largestMagnitude, type Vectors } from "../model/vectors.js";
import { rowSizes } from "../proof/products.js";

/** A bound of a row or a variable, or a cone, that has a weight in a certificate. */
export interface Limit {
  readonly type: ConflictMember["type"];
  readonly index: number;
  /** Below zero on an upper bound. A cone's is the largest of its entries. */
  readonly weight: number;
}

/** A problem's limits, with what is needed to weigh them against one another. */
export class Limits {
  private readonly sizes: Record<Limit["type"], ArrayLike<number>>;

  constructor(readonly problem: Problem) {
    const { cones } = problem;
    const cone = this.byCone(cones && rowSizes({ A: cones.F })).map(largestMagnitude);
    this.sizes = { row: rowSizes(problem), cone, variable: [] };
  }

  /** The limit's largest coefficient, or 1 if it has none. */
  size({ type, index }: Pick<Limit, "type" | "index">): number {
    return this.sizes[type][index] || 1;
  }

  /** Whether it is a cone or a quadratic row. */
  isNonlinear({ type, index }: Limit): boolean {
    const { start } = this.problem.rowQ;
    return type === "cone" || (type === "row" && start[index] < start[index + 1]);
  }

  /** Those that have a weight: rows, cones and then variables. */
  of({ y, z, w }: Vectors): Limit[] {
    const limits: Limit[] = [];
    const add = (type: Limit["type"], weights: ArrayLike<number>): void => {
      for (let index = 0; index < weights.length; index++) {
        if (weights[index] !== 0) limits.push({ type, index, weight: weights[index] });
      }
    };
    add("row", y);
    add("cone", this.byCone(w).map(largestMagnitude));
    add("variable", z);
    return limits;
  }

  /** Without the rows and cones whose weight, times their size, is at most `level` times the heaviest. */
  aboveNoise(vectors: Vectors, level: number): Vectors {
    const limits = this.of(vectors).filter(({ type }) => type !== "variable");
    const share = (limit: Limit): number => Math.abs(limit.weight) * this.size(limit);
    const heaviest = limits.reduce((most, limit) => Math.max(most, share(limit)), 0);
    const [y, w] = [vectors.y.slice(), vectors.w.slice()];
    const blocks = this.byCone(w);
    for (const { type, index } of limits.filter((limit) => share(limit) <= level * heaviest)) {
      if (type === "row") y[index] = 0;
      else blocks[index].fill(0);
    }
    return { ...vectors, y, w };
  }

  subsystem(limits: readonly Limit[]): Subsystem {
    const { problem } = this;
    const [lower, rowLower] = [problem.lower, problem.rowLower].map((bounds) => bounds.slice().fill(-Infinity));
    const [upper, rowUpper] = [problem.upper, problem.rowUpper].map((bounds) => bounds.slice().fill(Infinity));
    const subsystem = { lower, upper, rowLower, rowUpper, cones: new Set<number>() };
    for (const limit of limits) {
      if (limit.type === "cone") subsystem.cones.add(limit.index);
      else subsystem[boundsOf(limit)][limit.index] = problem[boundsOf(limit)][limit.index];
    }
    return subsystem;
  }

  private byCone(values: Float64Array | undefined): Float64Array[] {
    let end = 0;
    return Array.from((values && this.problem.cones?.sizes) ?? [], (size) => {
      end += size;
      return (values as Float64Array).subarray(end - size, end);
    });
  }
}

/** Where the bound of a row's or a variable's limit is kept. */
export function boundsOf({ type, weight }: Limit): Exclude<keyof Subsystem, "cones"> {
  if (type === "row") return weight > 0 ? "rowLower" : "rowUpper";
  return weight > 0 ? "lower" : "upper";
}
