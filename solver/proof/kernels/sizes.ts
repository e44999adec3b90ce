import { Floats, newFloats } from "../../linalg/kernels/arrays";
import { Columns } from "../../linalg/kernels/columns";
import { pow } from "../../linalg/kernels/host";
import { Triangles } from "../../model/kernels/data";

/**
 * The size below which an objective counts as zero: 1, or the geometric mean of its coefficients if that is smaller.
 * So an objective of size 1e-8 is still solved to a relative tolerance.
 */
export function objectiveUnit(Q: Columns, c: Floats): f64 {
  let logarithms = 0.0;
  let count = 0.0;
  for (let j = 0; j < Q.columns; j++) {
    const first = Q.start[j];
    const size = abs(c[j]) + (first < Q.start[j + 1] && Q.index[first] === j ? abs(Q.value[first]) : 0);
    if (size === 0) continue;
    // Read from the bits, to within 0.09.
    logarithms += f64(reinterpret<i64>(size)) / 4503599627370496.0 - 1023;
    count++;
  }
  return logarithms < 0 ? pow(2, logarithms / count) : 1;
}

/** The least magnitude that is not zero, if there is one. */
export function leastCost(c: Floats): f64 {
  let least = 0.0;
  for (let j = 0; j < c.length; j++) if (c[j] !== 0 && (least === 0 || abs(c[j]) < least)) least = abs(c[j]);
  return least;
}

/** The largest coefficient of each row, linear or quadratic. */
export function sizeRows(A: Columns, rowQ: Triangles | null): Floats {
  const sizes = newFloats(A.rows);
  for (let p = 0, end = A.count; p < end; p++)
    if (abs(A.value[p]) > sizes[A.index[p]]) sizes[A.index[p]] = abs(A.value[p]);
  for (let r = 0, p = 0; rowQ && p < rowQ.value.length; r++) {
    for (; p < rowQ.start[r + 1]; p++) sizes[r] = max(sizes[r], abs(rowQ.value[p]));
  }
  return sizes;
}
