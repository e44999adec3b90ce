// Vector arithmetic, two entries at a time. Arrays are padded with a zero to whole pairs.
import { Floats, Ints } from "../../linalg/kernels/arrays";

// WebAssembly's own max and min are slow, for the sake of NaN. These pass over a NaN in their second argument.

export function larger(a: f64, b: f64): f64 {
  return b > a ? b : a;
}

export function smaller(a: f64, b: f64): f64 {
  return b < a ? b : a;
}

export function finite(a: f64): bool {
  return abs(a) < Infinity;
}

export function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function largerOf(pair: v128): f64 {
  return larger(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}

/** The values at places[k] and places[k + 1]. */
export function gatherPair(values: Floats, places: Ints, k: i32): v128 {
  return f64x2(values[places[k]], values[places[k + 1]]);
}

/** Keeps both entries of a pair, but only the first where `left` says that it is the last. */
export function maskFor(left: i32): v128 {
  return i64x2(-1, left > 1 ? -1 : 0);
}

export function addMultiple(count: i32, target: Floats, factor: f64, source: Floats): void {
  const factors = f64x2.splat(factor);
  let k = 0;
  for (; k + 1 < count; k += 2) target.setPair(k, f64x2.add(target.pair(k), f64x2.mul(factors, source.pair(k))));
  if (k < count) target[k] += factor * source[k];
}

export function setMultiple(count: i32, target: Floats, factor: f64, source: Floats): void {
  const factors = f64x2.splat(factor);
  let k = 0;
  for (; k + 1 < count; k += 2) target.setPair(k, f64x2.mul(factors, source.pair(k)));
  if (k < count) target[k] = factor * source[k];
}

export function dot(count: i32, a: Floats, b: Floats): f64 {
  let sum = f64x2.splat(0);
  let k = 0;
  for (; k + 1 < count; k += 2) sum = f64x2.add(sum, f64x2.mul(a.pair(k), b.pair(k)));
  return sumOf(sum) + (k < count ? a[k] * b[k] : 0);
}

export function largestMagnitude(values: Floats, from: i32, to: i32): f64 {
  let largest = f64x2.splat(0);
  let k = from;
  for (; k + 1 < to; k += 2) largest = f64x2.pmax(largest, f64x2.abs(values.pair(k)));
  return larger(largerOf(largest), k < to ? abs(values[k]) : 0);
}
