import { OBJECTIVE, type ProblemBuilder } from "../../model/builder.js";
import { Entries, type MergedEntries, type Place } from "../../model/entries.js";
import type { ProblemError } from "../../model/errors.js";
import { invalidAt, quote, type Warnings } from "../faults.js";

/** Mirrors that were computed apart, as in a covariance matrix, differ in their last digits. */
const MIRROR_TOLERANCE = 1e-9;

class Triangle {
  readonly entries = new Entries();
  readonly lines: number[] = [];

  lineOf(place: Place): number {
    return this.lines[this.entries.indexOf(place)] ?? 0;
  }
}

/** The order of an entry within its group; past the group's end, after every other. */
function rank({ start, i, j }: MergedEntries, group: number, p: number, size: number): number {
  return p < start[group + 1] ? j[p] * size + i[p] : Infinity;
}

/** The off-diagonal entries of QMATRIX and QCMATRIX sections, held back until each has met its mirror. */
export class FullMatrices {
  private readonly below = new Triangle();
  private readonly above = new Triangle();

  constructor(private readonly builder: ProblemBuilder) {}

  add(row: number, i: number, j: number, value: number, line: number): void {
    const triangle = i > j ? this.below : this.above;
    triangle.entries.add(row - OBJECTIVE, Math.max(i, j), Math.min(i, j), value);
    triangle.lines.push(line);
  }

  finish(warnings: Warnings): void {
    if (this.below.lines.length + this.above.lines.length === 0) return;
    const { builder } = this;
    const size = builder.variableNames.length;
    const groups = builder.rowNames.length + 1;
    const below = this.below.entries.merge(groups);
    const above = this.above.entries.merge(groups);
    for (let group = 0, p = 0, q = 0; group < groups; group++) {
      while (p < below.start[group + 1] || q < above.start[group + 1]) {
        const order = rank(below, group, p, size) - rank(above, group, q, size);
        const i = order <= 0 ? below.i[p] : above.i[q];
        const j = order <= 0 ? below.j[p] : above.j[q];
        const value = order <= 0 ? below.value[p++] : 0;
        const mirror = order >= 0 ? above.value[q++] : 0;
        if (Math.abs(value - mirror) > MIRROR_TOLERANCE * Math.abs(value)) throw this.asymmetry({ group, i, j }, order);
        builder.addQuadratic(group + OBJECTIVE, i, j, value + (mirror - value) / 2);
      }
    }
    const repeat = below.firstRepeat ?? above.firstRepeat;
    if (repeat) warnings.repeats(below.repeats + above.repeats, this.describe(repeat));
  }

  private describe({ group, i, j }: Place): string {
    const names = this.builder.variableNames;
    return `${quote(names[j])} and ${quote(names[i])} in ${this.builder.rowLabel(group + OBJECTIVE)}`;
  }

  private asymmetry(place: Place, order: number): ProblemError {
    const line = Math.max(this.below.lineOf(place), this.above.lineOf(place));
    const fault = order === 0 ? "differs from its mirror" : "has no mirror";
    const rule = "QMATRIX and QCMATRIX list both triangles of a symmetric matrix; QUADOBJ and QSECTION take one";
    return invalidAt(line, `the matrix is not symmetric: the entry for ${this.describe(place)} ${fault}. ${rule}`);
  }
}
