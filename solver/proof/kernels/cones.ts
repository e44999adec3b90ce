import { Floats, newFloats } from "../../linalg/kernels/arrays";
import { Cones } from "../../model/kernels/data";

/** How each block of a vector lies against its cone. */
export class ConeErrors {
  readonly norm: Floats;
  readonly distance: Floats;
  /** To first order, the share of its terms by which each entry must move to reach the cone. */
  readonly entrywise: Floats;

  /** The vector is `value` + `low`. */
  constructor(cones: Cones, value: Floats, low: Floats, terms: Floats) {
    this.norm = newFloats(cones.sizes.length);
    this.distance = newFloats(cones.sizes.length);
    this.entrywise = newFloats(cones.sizes.length);
    for (let k = 0, at = 0; k < cones.sizes.length; at += cones.sizes[k++]) {
      const rotated = cones.isRotated[k] !== 0;
      const first = value[at];
      const second = cones.sizes[k] > 1 ? value[at + 1] : 0;
      const secondLow = cones.sizes[k] > 1 ? low[at + 1] : 0;
      const secondTerms = cones.sizes[k] > 1 ? terms[at + 1] : 0;
      // Either cone is ab ≥ ‖the rest‖² with a, b ≥ 0. In this form nothing cancels where a is far larger than b.
      const a = rotated ? Math.SQRT2 * (first + low[at]) : first + second + (low[at] + secondLow);
      const b = rotated ? Math.SQRT2 * (second + secondLow) : first - second + (low[at] - secondLow);
      let squares = 0.0;
      let sensitivity =
        abs(first) * (rotated ? secondTerms : terms[at]) + abs(second) * (rotated ? terms[at] : secondTerms);
      for (let e = at + 2; e < at + cones.sizes[k]; e++) {
        squares += (value[e] + low[e]) * (value[e] + low[e]);
        sensitivity += abs(value[e] + low[e]) * terms[e];
      }
      const head = 0.5 * (a + b);
      const radius = sqrt(0.25 * (a - b) * (a - b) + squares);
      const defect = squares - a * b;
      this.norm[k] = sqrt(head * head + radius * radius);
      if (defect <= 0 && head >= 0) continue;
      this.distance[k] =
        head <= -radius ? this.norm[k] : Math.SQRT1_2 * (head > 0 ? defect / (radius + head) : radius - head);
      const negative = max(first < 0 ? -first / terms[at] : 0, rotated && second < 0 ? -second / secondTerms : 0);
      this.entrywise[k] = max(negative, defect <= 0 ? 0 : defect / (2 * sensitivity));
    }
  }
}
