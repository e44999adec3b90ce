// The separator's vertices as a binary heap, with the greatest gain on top.
import { Dissection } from "./level";

/** Puts a vertex at `place`, or above it as far as its gain deserves. */
export function siftUp(dissection: Dissection, vertex: i32, place: i32): void {
  const heap = dissection.heap;
  const heapPlace = dissection.heapPlace;
  const gain = dissection.gain;
  const key = gain[vertex];
  let hole = place;
  while (hole > 0) {
    const above = heap[(hole - 1) >> 1];
    if (gain[above] >= key) break;
    heap[hole] = above;
    heapPlace[above] = hole;
    hole = (hole - 1) >> 1;
  }
  heap[hole] = vertex;
  heapPlace[vertex] = hole;
}

/** Removes the top, which leaves `length` vertices. */
export function removeTop(dissection: Dissection, length: i32): void {
  const heap = dissection.heap;
  const heapPlace = dissection.heapPlace;
  const gain = dissection.gain;
  const vertex = heap[length];
  const key = gain[vertex];
  let hole = 0;
  for (let child = 1; child < length; child = 2 * hole + 1) {
    child += i32(gain[heap[child + 1]] > gain[heap[child]]);
    const below = heap[child];
    if (gain[below] <= key) break;
    heap[hole] = below;
    heapPlace[below] = hole;
    hole = child;
  }
  heap[hole] = vertex;
  heapPlace[vertex] = hole;
}
