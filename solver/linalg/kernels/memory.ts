// The workspace is a stack. Everything that kernels make, with `new` too, comes zeroed from its top, and lasts until a
// `release` below it. The first two doubles of the memory hold the top and the limit, which TypeScript sets too.
import { grow } from "./host";

/** Before an array lies its length, and before an object its class. */
export const HEADER = 16;

/** Memory from here up has never been handed out, so it is still zero. */
let untouched: f64 = 0;

export function top(): f64 {
  return load<f64>(0);
}

export function release(mark: f64): void {
  store<f64>(0, mark);
}

/** The bytes that are left under the limit. */
export function room(): f64 {
  return load<f64>(8) - top();
}

/** Throws unless that many more bytes would fit. */
export function require(bytes: f64): void {
  if (bytes > room()) grow(top() + bytes);
}

/** Leaves the bytes as they are. */
export function claim(bytes: f64): usize {
  const address = top();
  const end = address + 16 * ceil(bytes / 16);
  if (end > min(load<f64>(8), 65536 * f64(memory.size()))) grow(end);
  release(end);
  return usize(address);
}

export function allocate(bytes: f64): usize {
  const used = untouched - top();
  const address = claim(bytes);
  if (used > 0) memory.fill(address, 0, usize(min(used, top() - f64(address))));
  untouched = max(untouched, top());
  return address;
}

// The compiler calls these for `new`. A virtual call finds the object's class 8 bytes before it.

export function __alloc(size: usize): usize {
  return allocate(f64(size));
}

export function __new(size: usize, id: u32): usize {
  const address = allocate(f64(size) + HEADER) + HEADER;
  store<u32>(address - 8, id);
  return address;
}

export function __link(_parent: usize, _child: usize, _many: bool): void {}
