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
