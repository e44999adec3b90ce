const FIRST_CAPACITY = 64;

/** Numbers names in the order they are added, straight from a file's bytes, without making strings to look them up. */
export class NameTable {
  private count = 0;
  /** Where each name starts and ends, and its hash. */
  private entries = new Int32Array(3 * FIRST_CAPACITY);
  /** Open addressing, at most half full. A slot holds an index plus one. */
  private slots = new Int32Array(2 * FIRST_CAPACITY);
  private latest = 0;
  /** A fresh seed keeps any one file from being slow every time. It has no effect on the result. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  constructor(private readonly bytes: Buffer) {}

  /** The name's index, or -1. */
  find(start: number, end: number): number {
    const { slots, entries, latest } = this;
    // Files mostly name the same one again or the next, and trying those saves a jump in memory.
    if (this.holds(latest, start, end)) return latest;
    if (this.holds(latest + 1, start, end)) return ++this.latest;
    const hash = this.hash(start, end);
    const mask = slots.length - 1;
    for (let slot = hash & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const index = slots[slot] - 1;
      if (entries[3 * index + 2] !== hash || !this.holds(index, start, end)) continue;
      this.latest = index;
      return index;
    }
    return -1;
  }

  /** The name must be new. */
  add(start: number, end: number): void {
    if (3 * this.count === this.entries.length) this.grow();
    const index = this.count++;
    this.entries[3 * index] = start;
    this.entries[3 * index + 1] = end;
    this.entries[3 * index + 2] = this.hash(start, end);
    this.place(index);
    this.latest = index;
  }

  /** From the end, where numbered names differ. */
  private holds(index: number, start: number, end: number): boolean {
    if (index >= this.count) return false;
    const { bytes, entries } = this;
    let known = entries[3 * index + 1];
    if (known - entries[3 * index] !== end - start) return false;
    for (let p = end; p > start; ) if (bytes[--p] !== bytes[--known]) return false;
    return true;
  }

  private grow(): void {
    const entries = new Int32Array(2 * this.entries.length);
    entries.set(this.entries);
    this.entries = entries;
    this.slots = new Int32Array(2 * this.slots.length);
    for (let index = 0; index < this.count; index++) this.place(index);
  }

  private place(index: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = this.entries[3 * index + 2] & mask;
    while (slots[slot] !== 0) slot = (slot + 1) & mask;
    slots[slot] = index + 1;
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
