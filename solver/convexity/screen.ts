import type { Direction, Form } from "./form.js";

/** Lets a row that is dominant on paper, such as a graph Laplacian's, stay so after its sum is rounded. */
const DOMINANT = 1 + 16 * Number.EPSILON;
/** No tolerance excuses a scaled entry this far past 1, and much larger ones would overflow a factorisation. */
const HOPELESS_ENTRY = 1e6;

/** Settles most forms without a factorisation, each in time proportional to its own entries. */
export class Screen {
  private readonly diagonal: Float64Array;
  private readonly radius: Float64Array;
  private readonly scaledRadius: Float64Array;

  constructor(variables: number) {
    this.diagonal = new Float64Array(variables);
    this.radius = new Float64Array(variables);
    this.scaledRadius = new Float64Array(variables);
  }

  /** An "open" form has a positive diagonal entry for each of its variables. A direction is one of wrong curvature. */
  judge(form: Form): "convex" | "open" | Direction {
    const { sign, i, j, value, from, to } = form;
    let squares = 0;
    for (let p = from; p < to; p++) {
      if (i[p] !== j[p]) continue;
      if (sign * value[p] < 0) return { variables: [i[p]], weights: [1] };
      squares++;
    }
    if (squares === to - from) return "convex";

    const { diagonal, radius, scaledRadius } = this;
    for (let p = from; p < to; p++) if (i[p] === j[p]) diagonal[i[p]] = sign * value[p];
    const verdict = this.judgeProducts(form);
    for (let p = from; p < to; p++) if (i[p] === j[p]) diagonal[i[p]] = radius[i[p]] = scaledRadius[i[p]] = 0;
    return verdict;
  }

  /** Gershgorin's discs, as stated and on a unit diagonal: either set in the right half plane is a proof. */
  private judgeProducts({ sign, i, j, value, from, to }: Form): "convex" | "open" | Direction {
    const { diagonal, radius, scaledRadius } = this;
    let dominant = true;
    let scaledDominant = true;
    for (let p = from; p < to; p++) {
      const a = i[p];
      const b = j[p];
      if (a === b) continue;
      const size = Math.abs(value[p]);
      const scaled = size / (Math.sqrt(diagonal[a]) * Math.sqrt(diagonal[b]));
      if (scaled > HOPELESS_ENTRY) return this.wrongPair(a, b, sign * value[p]);
      radius[a] += size;
      radius[b] += size;
      scaledRadius[a] += scaled;
      scaledRadius[b] += scaled;
      if (radius[a] > DOMINANT * diagonal[a] || radius[b] > DOMINANT * diagonal[b]) dominant = false;
      if (scaledRadius[a] > DOMINANT || scaledRadius[b] > DOMINANT) scaledDominant = false;
    }
    return dominant || scaledDominant ? "convex" : "open";
  }

  /** Fixes the variable with the smaller square at 1, and moves the other against their product. */
  private wrongPair(a: number, b: number, product: number): Direction {
    const [flat, curved] = this.diagonal[a] < this.diagonal[b] ? [a, b] : [b, a];
    const against = -product / Math.max(this.diagonal[curved], Math.abs(product));
    return { variables: [flat, curved], weights: [1, against] };
  }
}
