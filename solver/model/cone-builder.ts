import { counted, quoted } from "../text.js";
import { Entries } from "./entries.js";
import { ProblemError } from "./errors.js";
import { type Cones, type ConeType, SMALLEST_CONE } from "./problem.js";

const SHOWN_CHARACTERS = 80;

/** Collects cones one after another, and the terms of their rows in any order. */
export class ConeBuilder {
  readonly names: string[] = [];
  private readonly types: ConeType[] = [];
  private readonly sizes: number[] = [];
  private readonly g: number[] = [];
  private readonly F = new Entries();

  /** How many rows all the cones have so far. */
  get rows(): number {
    return this.g.length;
  }

  /** Starts a cone with no rows yet. An empty name stands for the default. */
  open(name: string, type: ConeType): void {
    this.names.push(name || `cone${this.names.length}`);
    this.types.push(type);
    this.sizes.push(0);
  }

  /** Gives the latest cone one more row of Fx + g, and returns its index among all cones' rows. */
  addRow(constant: number): number {
    this.sizes[this.sizes.length - 1]++;
    return this.g.push(constant + 0) - 1;
  }

  addTerm(row: number, column: number, value: number): void {
    if (value !== 0) this.F.add(column, row, 0, value);
  }

  /** Repeated terms are summed. */
  build(columns: number): Cones | undefined {
    const { names, types, sizes, g } = this;
    if (types.length === 0) return undefined;
    const small = types.findIndex((type, k) => sizes[k] < SMALLEST_CONE[type]);
    if (small >= 0) {
      const rule = `a ${types[small]} cone needs at least ${SMALLEST_CONE[types[small]]}`;
      throw this.fault(small, `has ${counted(sizes[small], "member")}, and ${rule}`);
    }
    const { start, i: index, value } = this.F.merge(columns);
    const infinite = index[value.findIndex(isNotFinite)] ?? g.findIndex(isNotFinite);
    if (infinite >= 0) {
      let end = 0;
      const cone = sizes.findIndex((size) => {
        end += size;
        return end > infinite;
      });
      throw this.fault(cone, "has a coefficient that is not finite");
    }
    const F = { rows: g.length, columns, start, index, value };
    return { types, sizes: Int32Array.from(sizes), F, g: Float64Array.from(g), names };
  }

  private fault(cone: number, what: string): ProblemError {
    return new ProblemError("invalid", `Cone ${quoted(this.names[cone], SHOWN_CHARACTERS)} ${what}.`);
  }
}

function isNotFinite(value: number): boolean {
  return !Number.isFinite(value);
}
