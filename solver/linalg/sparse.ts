/** Compressed columns: column j holds entries start[j] to start[j + 1] - 1, by rising row, with no repeats. */
export interface SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

export function emptyMatrix(rows: number, columns: number): SparseMatrix {
  return { rows, columns, start: new Int32Array(columns + 1), index: new Int32Array(0), value: new Float64Array(0) };
}

/** Turns counts held in start[k + 1] into the positions where each group k starts. */
export function accumulate(start: Int32Array): Int32Array {
  for (let k = 1; k < start.length; k++) start[k] += start[k - 1];
  return start;
}

/** The result's columns are sorted even when the argument's are not. */
export function transpose(matrix: SparseMatrix): SparseMatrix {
  const { start: from, index: rowOf, value: entries } = matrix;
  const count = from[matrix.columns];
  const start = new Int32Array(matrix.rows + 1);
  for (let p = 0; p < count; p++) start[rowOf[p] + 1]++;
  const next = accumulate(start).slice();
  const index = new Int32Array(count);
  const value = new Float64Array(count);
  for (let j = 0; j < matrix.columns; j++) {
    for (let p = from[j], end = from[j + 1]; p < end; p++) {
      const q = next[rowOf[p]]++;
      index[q] = j;
      value[q] = entries[p];
    }
  }
  return { rows: matrix.columns, columns: matrix.rows, start, index, value };
}

export interface Triplets {
  readonly i: ArrayLike<number>;
  readonly j: ArrayLike<number>;
  readonly value: ArrayLike<number>;
}

/** Triplets that are collected one at a time. */
export class TripletList implements Triplets {
  readonly i: number[] = [];
  readonly j: number[] = [];
  readonly value: number[] = [];

  add(i: number, j: number, value: number): void {
    this.i.push(i);
    this.j.push(j);
    this.value.push(value);
  }

  addMatrix({ columns, start, index, value }: SparseMatrix): this {
    for (let j = 0; j < columns; j++) for (let p = start[j]; p < start[j + 1]; p++) this.add(index[p], j, value[p]);
    return this;
  }
}

/** Sums repeated entries and drops those that come to zero. Indices must be in range. */
export function fromTriplets(rows: number, columns: number, { i, j, value: given }: Triplets): SparseMatrix {
  const start = new Int32Array(rows + 1);
  for (let p = 0; p < given.length; p++) start[i[p] + 1]++;
  const next = accumulate(start).slice();
  const index = new Int32Array(given.length);
  const value = new Float64Array(given.length);
  for (let p = 0; p < given.length; p++) {
    const q = next[i[p]]++;
    index[q] = j[p];
    value[q] = given[p];
  }
  return mergeRepeats(transpose({ rows: columns, columns: rows, start, index, value }));
}

function mergeRepeats({ rows, columns, start, index, value }: SparseMatrix): SparseMatrix {
  let kept = 0;
  for (let j = 0, p = 0; j < columns; j++) {
    for (const end = start[j + 1]; p < end; ) {
      const row = index[p];
      let sum = value[p++];
      while (p < end && index[p] === row) sum += value[p++];
      if (sum === 0) continue;
      index[kept] = row;
      value[kept++] = sum;
    }
    start[j + 1] = kept;
  }
  return { rows, columns, start, index: index.subarray(0, kept), value: value.subarray(0, kept) };
}

export function sameBytes(one: ArrayBufferView, other: ArrayBufferView): boolean {
  const bytes = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  return one === other || Buffer.compare(bytes(one), bytes(other)) === 0;
}
