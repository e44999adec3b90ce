// The solves are written once, for one right-hand side (T is f64) or for two side by side (T is v128).
import { Floats } from "../arrays";

export function get<T>(x: Floats, i: i32): T {
  return load<T>(changetype<usize>(x) + ((i as usize) << alignof<T>()));
}

export function set<T>(x: Floats, i: i32, value: T): void {
  store<T>(changetype<usize>(x) + ((i as usize) << alignof<T>()), value);
}

export function from<T>(x: Floats, i: i32): Floats {
  return changetype<Floats>(changetype<usize>(x) + ((i as usize) << alignof<T>()));
}

export function times<T>(value: T, by: f64): T {
  if (isVector<T>()) return f64x2.mul(value as v128, f64x2.splat(by)) as T;
  return ((value as f64) * by) as T;
}

/** value - entry · known */
export function less<T>(value: T, entry: f64, known: T): T {
  if (isVector<T>()) return f64x2.sub(value as v128, f64x2.mul(f64x2.splat(entry), known as v128)) as T;
  return ((value as f64) - entry * (known as f64)) as T;
}

export function read<T>(b1: Floats, b2: Floats, i: i32): T {
  if (isVector<T>()) return f64x2(b1[i], b2[i]) as T;
  return b1[i] as T;
}

export function write<T>(b1: Floats, b2: Floats, i: i32, value: T): void {
  if (isVector<T>()) {
    b1[i] = f64x2.extract_lane(value as v128, 0);
    b2[i] = f64x2.extract_lane(value as v128, 1);
  } else b1[i] = value as f64;
}
