import { Dissection, Level, SEPARATOR } from "./level";

/** Deals the connected components out to the lighter side, and returns whether there is more than one. */
export function splitComponents(dissection: Dissection, level: Level): bool {
  const side = level.side;
  const index = level.index;
  const queue = dissection.heap;
  side.fill(level.size, SEPARATOR);
  let largest = 0;
  let largestStart = 0;
  let end = 0;
  let lead = 0;
  for (let seed = 0; seed < level.size; seed++) {
    if (side[seed] !== SEPARATOR) continue;
    const first = end;
    const lighter = i32(lead > 0);
    side[seed] = lighter;
    queue[end++] = seed;
    for (let head = first; head < end; head++) {
      for (let p = level.start[queue[head]], last = level.start[queue[head] + 1]; p < last; p++) {
        const u = index[p];
        queue[end] = u;
        end += i32(side[u] === SEPARATOR);
        side[u] = lighter;
      }
    }
    lead += lighter ? first - end : end - first;
    if (end - first <= largest) continue;
    largest = end - first;
    largestStart = first;
  }
  // One that outweighs all the others gets a side to itself, so that it need not be freed of them again.
  if (2 * largest > level.size) {
    for (let k = 0; k < level.size; k++) side[queue[k]] = i32(k < largestStart || k >= largestStart + largest);
  }
  return largest < level.size;
}
