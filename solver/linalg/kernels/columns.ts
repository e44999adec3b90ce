import { Floats, Ints, newFloats, newInts } from "./arrays";

/** A sparse matrix by compressed columns. Products add to `sum`, and return it. */
@unmanaged
export class Columns {
  rows!: i32;
  columns!: i32;
  start!: Ints;
  index!: Ints;
  value!: Floats;

  get count(): i32 {
    return this.start[this.columns];
  }

  /** The result's columns are sorted even when these are not. */
  transposed(): Columns {
    const index = this.index;
    const value = this.value;
    const result = newColumns(this.columns, this.rows, this.count);
    const next = result.start.from(1);
    for (let p = 0, end = this.count; p < end; p++) next[index[p] + 1] += 1;
    next.accumulate(this.rows);
    for (let j = 0, p = 0; j < this.columns; j++) {
      for (const end = this.start[j + 1]; p < end; p++) {
        const q = next.take(index[p]);
        result.index[q] = j;
        result.value[q] = value[p];
      }
    }
    return result;
  }

  addProduct(x: Floats, sum: Floats): Floats {
    for (let j = 0, p = 0; j < this.columns; j++) {
      for (const end = this.start[j + 1]; p < end; p++) sum[this.index[p]] += this.value[p] * x[j];
    }
    return sum;
  }

  /** For a matrix given by its lower triangle. */
  addSymmetricProduct(x: Floats, sum: Floats): Floats {
    for (let j = 0, p = 0; j < this.columns; j++) {
      for (const end = this.start[j + 1]; p < end; p++) {
        const i = this.index[p];
        sum[i] += this.value[p] * x[j];
        if (i !== j) sum[j] += this.value[p] * x[i];
      }
    }
    return sum;
  }

  /** Takes each row's and column's new number, or −1 to leave it out. */
  submatrix(rows: i32, rowPlace: Ints, columns: i32, columnPlace: Ints): Columns {
    if (rows === this.rows && columns === this.columns) return this;
    const result = newColumns(rows, columns, this.count);
    for (let j = 0, count = 0; j < this.columns; j++) {
      if (columnPlace[j] < 0) continue;
      for (let p = this.start[j], end = this.start[j + 1]; p < end; p++) {
        if (rowPlace[this.index[p]] < 0) continue;
        result.index[count] = rowPlace[this.index[p]];
        result.value[count++] = this.value[p];
      }
      result.start[columnPlace[j] + 1] = count;
    }
    return result.trimmed();
  }

  /** Cuts the lists down to the entries that are in use. */
  trimmed(): Columns {
    this.index.shorten(this.count);
    this.value.shorten(this.count);
    return this;
  }

  columnDot(j: i32, y: Floats): f64 {
    let sum = 0.0;
    for (let p = this.start[j]; p < this.start[j + 1]; p++) sum += this.value[p] * y[this.index[p]];
    return sum;
  }
}

/** `start` has an entry to spare, for counting. */
export function newColumns(rows: i32, columns: i32, entries: i32): Columns {
  return { rows, columns, start: newInts(columns + 2), index: newInts(entries), value: newFloats(entries) };
}

/** Entries that are collected one at a time, in any order. */
export class Triplets {
  count: i32 = 0;
  private readonly i: Ints = newInts(this.capacity);
  private readonly j: Ints = newInts(this.capacity);
  private readonly value: Floats = newFloats(this.capacity);

  constructor(private readonly capacity: i32) {}

  add(i: i32, j: i32, value: f64): void {
    this.i[this.count] = i;
    this.j[this.count] = j;
    this.value[this.count++] = value;
  }

  addMatrix(matrix: Columns): Triplets {
    for (let j = 0, p = 0; j < matrix.columns; j++) {
      for (; p < matrix.start[j + 1]; p++) this.add(matrix.index[p], j, matrix.value[p]);
    }
    return this;
  }

  /** Sums repeated entries. */
  toColumns(rows: i32, columns: i32, keepsZeros: bool): Columns {
    const byRow = newColumns(columns, rows, this.count);
    const next = byRow.start.from(1);
    for (let p = 0; p < this.count; p++) next[this.i[p] + 1] += 1;
    next.accumulate(rows);
    for (let p = 0; p < this.count; p++) {
      byRow.index[next[this.i[p]]] = this.j[p];
      byRow.value[next.take(this.i[p])] = this.value[p];
    }
    const matrix = byRow.transposed();
    for (let j = 0, p = 0, kept = 0; j < columns; matrix.start[++j] = kept) {
      for (const end = matrix.start[j + 1]; p < end; ) {
        const row = matrix.index[p];
        let sum = matrix.value[p++];
        while (p < end && matrix.index[p] === row) sum += matrix.value[p++];
        matrix.index[kept] = row;
        matrix.value[kept] = sum;
        if (sum !== 0 || keepsZeros) kept++;
      }
    }
    return matrix.trimmed();
  }
}
