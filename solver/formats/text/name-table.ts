/** Numbers names in the order they are added, straight from a file's bytes, without making strings to look them up. */
export class NameTable {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** Open addressing, as pairs of a hash and an index plus one. At most half full. */
  private slots = new Int32Array(128);
  /** A fresh seed keeps any one file from being slow every time. It has no effect on the result. */
  private readonly seed = (Math.random() * 2 ** 32) | 0;

  constructor(private readonly bytes: Buffer) {}

  /** The name's index, or -1. */
  find(start: number, end: number): number {
    const { slots, bytes } = this;
    const hash = this.hash(start, end);
    const mask = slots.length - 2;
    for (let slot = hash & mask; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const index = slots[slot + 1] - 1;
      let known = this.starts[index];
      if (this.ends[index] - known !== end - start) continue;
      let p = start;
      while (p < end && bytes[p] === bytes[known++]) p++;
      if (p === end) return index;
    }
    return -1;
  }

  /** The name must be new. */
  add(start: number, end: number): void {
    const count = this.starts.push(start);
    this.ends.push(end);
    if (4 * count > this.slots.length) {
      const old = this.slots;
      this.slots = new Int32Array(2 * old.length);
      for (let slot = 0; slot < old.length; slot += 2) if (old[slot + 1] !== 0) this.place(old[slot], old[slot + 1]);
    }
    this.place(this.hash(start, end), count);
  }

  private place(hash: number, entry: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = hash;
    slots[slot + 1] = entry;
  }

  /** FNV-1a, with the high bits folded down since only the low ones choose a slot. */
  private hash(start: number, end: number): number {
    const { bytes } = this;
    let hash = this.seed;
    for (let p = start; p < end; p++) hash = Math.imul(hash ^ bytes[p], 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    return hash ^ (hash >>> 13);
  }
}
