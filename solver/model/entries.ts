import { accumulate } from "../linalg/sparse.js";
import type { RowQuadratics } from "./problem.js";

export interface Place {
  readonly group: number;
  readonly i: number;
  readonly j: number;
}

export interface MergedEntries extends RowQuadratics {
  /** How many entries fell on a place that was already taken, and the first such place. */
  readonly repeats: number;
  readonly firstRepeat?: Place;
}

/** Memory that is never written costs nothing, while every copy does, so lists grow in long strides. */
const GROWTH = 4;
/** Insertion sort may move an entry this far on average before the counting sorts take over. */
const MOVES_AN_ENTRY = 8;

function grown<T extends Int32Array | Float64Array>(array: T, used = array.length): T {
  const larger = new (array.constructor as new (length: number) => T)(GROWTH * array.length);
  larger.set(array.subarray(0, used));
  return larger;
}

function tally(key: Int32Array, keys: number): Int32Array {
  const counts = new Int32Array(keys + 1);
  for (let p = 0; p < key.length; p++) counts[key[p] + 1]++;
  return counts;
}

/** A stable counting sort of `order`, or of 0, 1, 2, … when there is none yet. */
function sortBy(key: Int32Array, keys: number, order: Int32Array | undefined): Int32Array {
  const next = accumulate(tally(key, keys));
  const sorted = new Int32Array(key.length);
  for (let p = 0; p < key.length; p++) {
    const entry = order ? order[p] : p;
    sorted[next[key[entry]]++] = entry;
  }
  return sorted;
}

/** A growing list of the entries (i, j) of many sparse matrices, one a group, in any order. */
export class Entries {
  length = 0;
  private group = new Int32Array(16);
  private i = new Int32Array(16);
  private j = new Int32Array(16);
  private value = new Float64Array(16);
  private largestI = 0;
  private largestJ = 0;

  add(group: number, i: number, j: number, value: number): void {
    const p = this.length++;
    if (p === this.value.length) this.grow();
    this.group[p] = group;
    this.i[p] = i;
    if (j !== 0) this.j[p] = j;
    this.value[p] = value;
    if (i > this.largestI) this.largestI = i;
    if (j > this.largestJ) this.largestJ = j;
  }

  /** The position at which a place was first added, or -1. */
  indexOf({ group, i, j }: Place): number {
    for (let p = 0; p < this.length; p++) if (this.group[p] === group && this.i[p] === i && this.j[p] === j) return p;
    return -1;
  }

  /** Sorts by group, then j, then i, in linear time. Sums repeats in the order given and drops zeros. */
  merge(groups: number): MergedEntries {
    const { length, group, i, j, value } = this;
    const order = this.sortNearlySorted(groups) ?? this.sortByCounting(groups);
    const hasJ = this.largestJ > 0;
    const start = new Int32Array(groups + 1);
    const keptI = new Int32Array(length);
    const keptJ = new Int32Array(length);
    const sums = new Float64Array(length);
    let kept = 0;
    let repeats = 0;
    let firstRepeat: Place | undefined;
    for (let p = 0; p < length; ) {
      const first = order[p++];
      let sum = value[first];
      for (; p < length; p++) {
        const next = order[p];
        if (i[next] !== i[first] || group[next] !== group[first] || (hasJ && j[next] !== j[first])) break;
        sum += value[next];
        repeats++;
        firstRepeat ??= { group: group[first], i: i[first], j: j[first] };
      }
      if (sum === 0) continue;
      start[group[first] + 1]++;
      keptI[kept] = i[first];
      if (hasJ) keptJ[kept] = j[first];
      sums[kept++] = sum;
    }
    accumulate(start);
    return {
      start,
      i: keptI.subarray(0, kept),
      j: keptJ.subarray(0, kept),
      value: sums.subarray(0, kept),
      repeats,
      firstRepeat,
    };
  }

  private grow(): void {
    this.group = grown(this.group);
    this.i = grown(this.i);
    this.j = grown(this.j, this.largestJ > 0 ? this.j.length : 0);
    this.value = grown(this.value);
  }

  /** Within a group, files list entries in order or nearly so. Gives up on a list that is far from that. */
  private sortNearlySorted(groups: number): Int32Array | undefined {
    const { length, group, i, j } = this;
    const hasJ = this.largestJ > 0;
    const order = sortBy(group.subarray(0, length), groups, undefined);
    let moves = MOVES_AN_ENTRY * length;
    for (let p = 1; p < length; p++) {
      const entry = order[p];
      let q = p;
      for (; q > 0; q--) {
        const before = order[q - 1];
        if (group[before] !== group[entry]) break;
        if (hasJ && j[before] !== j[entry] ? j[before] < j[entry] : i[before] <= i[entry]) break;
        order[q] = before;
      }
      order[q] = entry;
      moves -= p - q;
      if (moves < 0) return undefined;
    }
    return order;
  }

  private sortByCounting(groups: number): Int32Array {
    const { length, group, i, j } = this;
    let order = sortBy(i.subarray(0, length), this.largestI + 1, undefined);
    if (this.largestJ > 0) order = sortBy(j.subarray(0, length), this.largestJ + 1, order);
    return sortBy(group.subarray(0, length), groups, order);
  }
}
