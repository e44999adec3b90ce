import { Floats, Ints, newFloats, newInts } from "../../linalg/kernels/arrays";
import { Columns, newColumns } from "../../linalg/kernels/columns";
import { Graph } from "../../linalg/kernels/graph";
import { poll } from "../../linalg/kernels/host";
import { Ldl } from "../../linalg/kernels/ldl";
import { Layout } from "../../linalg/kernels/symbolic/layout";
import { ROUNDING } from "../../model/tolerances";

/** Lets a row that is dominant on paper, such as a graph Laplacian's, stay so after its sum is rounded. */
const DOMINANT: f64 = 1 + 16 * f64.EPSILON;
/** No tolerance excuses a scaled entry this far past 1, and much larger ones would overflow a factorisation. */
const HOPELESS: f64 = 1e6;
/** The data and the factorisation together round a row's absolute sum this many times over. */
const ROUNDINGS: f64 = 8;

/**
 * Forms scaled to a unit diagonal, as the blocks of one matrix S. Factorising S + shift·I without pivoting is stable up
 * to its first wrong pivot, so it decides whether S has an eigenvalue below −shift. A variable with no square has a zero
 * on the diagonal, and takes its scale from its form's largest.
 */
export class ScaledForms {
  /** The strictly lower triangle. */
  readonly lower: Columns = newColumns(this.most, this.most, this.entries);
  size: i32 = 0;
  /** An entry of a form that no tolerance excuses, or −1. Nothing else may then be asked. */
  wrongEntry: i32 = -1;
  /** The largest product with a variable that has no square. */
  bareProduct: f64 = 0;
  /** By column: the variable, its square in the form, its scale, and the curvature within its block's rounding error. */
  readonly variable: Ints = newInts(this.most);
  readonly square: Floats = newFloats(this.most);
  readonly scale: Floats = newFloats(this.most);
  readonly rounding: Floats = newFloats(this.most);
  /** Scratch: each row's absolute sum off the diagonal, scaled and as stated, and a count of entries. */
  private readonly radius: Floats = newFloats(this.most);
  private readonly statedRadius: Floats = newFloats(this.most);
  private readonly next: Ints = newInts(this.most);
  private ldl: Ldl | null = null;

  /** `column` is scratch, with an entry for each variable. */
  constructor(
    private readonly most: i32,
    private readonly entries: i32,
    private readonly column: Ints,
  ) {}

  /** Adds `sign` times a lower triangle, unless Gershgorin's discs prove it convex, as stated or as scaled. */
  append(i: Ints, j: Ints, value: Floats, sign: f64): void {
    const column = this.column;
    const scale = this.scale;
    const first = this.size;
    let largest = 0.0;
    for (let p = 0; p < value.length && this.wrongEntry < 0; p++) {
      if (i[p] !== j[p]) continue;
      if (sign * value[p] < 0) this.wrongEntry = p;
      this.open(i[p], first, abs(value[p]), abs(value[p]));
      largest = max(largest, abs(value[p]));
    }
    const squared = this.size;
    for (let p = 0, count = value.length; p < count && this.wrongEntry < 0; p++) {
      if (i[p] === j[p]) continue;
      const a = this.open(i[p], first, 0, largest);
      const b = this.open(j[p], first, 0, largest);
      const scaled = abs(value[p]) * scale[a] * scale[b];
      if (min(a, b) >= squared || !(scaled <= HOPELESS)) this.wrongEntry = p;
      if (max(a, b) >= squared) this.bareProduct = max(this.bareProduct, scaled);
      this.radius[a] += scaled;
      this.radius[b] += scaled;
      this.statedRadius[a] += abs(value[p]);
      this.statedRadius[b] += abs(value[p]);
      this.next[min(a, b)] += 1;
    }
    let isDominant = true;
    let radius = 0.0;
    for (let k = first; k < this.size; k++) {
      if (this.statedRadius[k] > DOMINANT * this.square[k]) isDominant = false;
      radius = max(radius, this.radius[k]);
      this.lower.start[k + 1] = this.lower.start[k] + this.next[k];
      this.next[k] = this.lower.start[k];
    }
    if (this.wrongEntry >= 0 || isDominant || (this.size === squared && radius <= DOMINANT)) this.size = first;
    for (let k = first; k < this.size; k++) this.rounding[k] = ROUNDINGS * ROUNDING * (1 + radius);
    for (let p = 0, count = this.size > first ? value.length : 0; p < count; p++) {
      const a = column[i[p]];
      const b = column[j[p]];
      if (a === b) continue;
      const q = this.next.take(min(a, b));
      this.lower.index[q] = max(a, b);
      this.lower.value[q] = sign * value[p] * scale[a] * scale[b];
    }
  }

  /** Follows the last `append`. */
  pattern(): Graph {
    this.lower.rows = this.lower.columns = this.size;
    return { size: this.size, start: this.lower.start, index: this.lower.index };
  }

  prepare(layout: Layout, threads: i32): void {
    this.ldl = new Ldl(layout, this.pattern(), newInts(this.size).fill(this.size, 1), false, threads);
  }

  /** Whether no eigenvalue is below −shift, or below minus the rounding error if that is larger. */
  isAbove(shift: f64): bool {
    const ldl = this.ldl;
    if (!ldl) return this.wrongEntry < 0;
    poll();
    for (let k = 0; k < this.size; k++) this.radius[k] = this.square[k] > 0 ? 1 + max(shift, this.rounding[k]) : shift;
    return ldl.factor(this.lower.value, this.radius) === 0;
  }

  /** After `isAbove` said no: the weights, by column, of a direction that shows it. */
  wrongDirection(): Floats {
    const weights = (this.ldl as Ldl).firstWrongDirection();
    for (let k = 0; k < this.size; k++) weights[k] *= this.scale[k];
    return weights;
  }

  /** With a unit diagonal. */
  multiply(x: Floats): Floats {
    poll();
    return this.lower.addSymmetricProduct(x, x.clone());
  }

  /** The variable's column in the block that starts at `first`, which is added if it has none. */
  @inline private open(variable: i32, first: i32, square: f64, yardstick: f64): i32 {
    let k = this.column[variable];
    if (k >= first && k < this.size && this.variable[k] === variable) return k;
    k = this.size++;
    this.column[variable] = k;
    this.variable[k] = variable;
    this.square[k] = square;
    this.scale[k] = 1 / sqrt(yardstick);
    this.radius[k] = this.statedRadius[k] = 0;
    this.next[k] = 0;
    return k;
  }
}
