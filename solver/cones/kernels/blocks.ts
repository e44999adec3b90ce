// A cone's block of the KKT matrix: −W² = −η² (2wwᵀ − J), where `square` is η².
import { Floats } from "../../linalg/kernels/arrays";
import { HALF_ROOT, tailDot } from "./jordan";

export function writeDense(n: i32, square: f64, w: Floats, diagonal: Floats, block: Floats): void {
  for (let j = 0, p = 0; j < n; j++) {
    diagonal[j] = -square * (2 * w[j] * w[j] + f64(j > 1));
    for (let i = j + 1; i < n; i++) block[p++] = -2 * square * w[i] * w[j];
  }
  block[0] = -square * tailDot(n, w, w);
}

/**
 * W² = η² D (I + ppᵀ − qqᵀ) D, where D evens out a and b, and p and q are eigenvectors with ‖q‖ < 1. Two more unknowns
 * carry p and q, and keep the matrix sparse and quasi-definite (Domahidi, Chu and Boyd, 2013). Each is scaled so that
 * its equation's error is in the units of the cone's rows.
 */
export function writeSparse(n: i32, square: f64, w: Floats, diagonal: Floats, block: Floats, extra: Floats): void {
  const ratio = w[0] / w[1];
  const tail = sqrt(tailDot(n, w, w));
  const rho = sqrt(2 * w[0] * w[1]) + tail;
  const p = square * rho * sqrt(rho * tail);
  const q = square * sqrt(tail / rho);
  extra[0] = square * rho * rho;
  extra[1] = -square;
  for (let j = 0; j < n; j++) {
    const own = j === 0 ? ratio : j === 1 ? 1 / ratio : 1;
    const direction = j < 2 ? HALF_ROOT * sqrt(own) : tail > 0 ? w[j] / tail : 0;
    diagonal[j] = -square * own;
    block[2 * j] = p * direction;
    block[2 * j + 1] = j < 2 ? q * direction : -q * direction;
  }
}
