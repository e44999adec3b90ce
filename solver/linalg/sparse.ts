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

export function sameBytes(one: ArrayBufferView, other: ArrayBufferView): boolean {
  const bytes = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  return one === other || Buffer.compare(bytes(one), bytes(other)) === 0;
}
