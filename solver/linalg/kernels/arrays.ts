// Arrays in the workspace, padded with zeros to 16 bytes. Each is a bare address, and there is no bounds check. What
// `from` gives is only a place in another array: it has no `length`, so it cannot be cloned, or handed to TypeScript.
import { allocate, claim, HEADER } from "./memory";

@unmanaged
export class Floats {
  @inline @operator("[]") get(i: i32): f64 {
    return load<f64>(changetype<usize>(this.from(i)));
  }

  @inline @operator("[]=") set(i: i32, value: f64): void {
    store<f64>(changetype<usize>(this.from(i)), value);
  }

  /** Entries i and i + 1. */
  @inline pair(i: i32): v128 {
    return v128.load(changetype<usize>(this.from(i)));
  }

  @inline setPair(i: i32, value: v128): void {
    v128.store(changetype<usize>(this.from(i)), value);
  }

  @inline from(i: i32): Floats {
    return changetype<Floats>(changetype<usize>(this) + (usize(i) << 3));
  }

  @inline get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4);
  }

  /** Copies the source's first entries here. */
  assign(source: Floats, count: i32 = source.length): Floats {
    memory.copy(changetype<usize>(this), changetype<usize>(source), usize(count) << 3);
    return this;
  }

  clone(): Floats {
    return newFloats(this.length).assign(this);
  }

  clear(count: i32): void {
    memory.fill(changetype<usize>(this), 0, usize(count) << 3);
  }

  /** The first array and then the second, with zeros after them up to `length`. */
  joined(second: Floats, length: i32): Floats {
    const both = newFloats(length).assign(this);
    both.from(this.length).assign(second);
    return both;
  }

  shorten(length: i32): Floats {
    return changetype<Floats>(withLength(changetype<usize>(this) - HEADER, length));
  }

  /** Follows a `release` below the array, and moves its first entries down to the top of the stack. */
  keep(length: i32): Floats {
    const kept = changetype<Floats>(withLength(claim(HEADER + 8 * f64(length)), length)).assign(this, length);
    if (length & 1) kept[length] = 0;
    return kept;
  }
}

@unmanaged
export class Ints {
  @inline @operator("[]") get(i: i32): i32 {
    return load<i32>(changetype<usize>(this.from(i)));
  }

  @inline @operator("[]=") set(i: i32, value: i32): void {
    store<i32>(changetype<usize>(this.from(i)), value);
  }

  @inline from(i: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + (usize(i) << 2));
  }

  @inline get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4);
  }

  assign(source: Ints, count: i32 = source.length): Ints {
    memory.copy(changetype<usize>(this), changetype<usize>(source), usize(count) << 2);
    return this;
  }

  fill(count: i32, value: i32): Ints {
    for (let i = 0; i < count; i++) this[i] = value;
    return this;
  }

  /** Turns counts held in entries k + 1 into the positions where each of the groups starts. */
  accumulate(groups: i32): void {
    for (let k = 0; k < groups; k++) this[k + 1] += this[k];
  }

  /** Returns entry i, and adds 1 to it. */
  @inline take(i: i32): i32 {
    const value = this[i];
    this[i] = value + 1;
    return value;
  }

  shorten(length: i32): Ints {
    return changetype<Ints>(withLength(changetype<usize>(this) - HEADER, length));
  }

  keep(length: i32): Ints {
    return changetype<Ints>(withLength(claim(HEADER + 4 * f64(length)), length)).assign(this, length);
  }
}

/** Of objects. */
@unmanaged
export class List<Item> {
  @inline @operator("[]") get(i: i32): Item {
    return changetype<Item>(changetype<Ints>(this)[i]);
  }

  @inline @operator("[]=") set(i: i32, item: Item): void {
    changetype<Ints>(this)[i] = changetype<i32>(item);
  }

  @inline get length(): i32 {
    return changetype<Ints>(this).length;
  }
}

export function newList<Item>(length: i32): List<Item> {
  return changetype<List<Item>>(newInts(length));
}

function withLength(header: usize, length: i32): usize {
  store<i32>(header + HEADER - 4, length);
  return header + HEADER;
}

export function newFloats(length: i32): Floats {
  return changetype<Floats>(withLength(allocate(HEADER + 8 * f64(length)), length));
}

export function newInts(length: i32): Ints {
  return changetype<Ints>(withLength(allocate(HEADER + 4 * f64(length)), length));
}
