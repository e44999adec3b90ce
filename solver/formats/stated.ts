/** The numbers that a file gives to some of its rows or columns. A Map does the same at several times the cost. */
export class Stated {
  /** NaN where there is none. */
  private values = new Float64Array(0);

  has(index: number): boolean {
    return index < this.values.length && !Number.isNaN(this.values[index]);
  }

  get(index: number, fallback: number): number {
    return this.has(index) ? this.values[index] : fallback;
  }

  /** True when this replaces another value. */
  set(index: number, value: number): boolean {
    const replaces = this.get(index, value) !== value;
    if (index >= this.values.length) {
      const larger = new Float64Array(2 * index + 16).fill(NaN, this.values.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[index] = value;
    return replaces;
  }

  each(visit: (value: number, index: number) => void): void {
    const { values } = this;
    for (let index = 0; index < values.length; index++) if (!Number.isNaN(values[index])) visit(values[index], index);
  }
}
