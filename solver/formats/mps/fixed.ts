import { type Lines, SPACE } from "../text/lines.js";

/**
 * Where each field begins, from column 0. A field runs on to the next, so that a number that is too wide is never cut
 * short. The gaps must be blank, or a name would be.
 */
const FIELD_STARTS = [1, 4, 14, 22, 39, 47];
const GAPS = [0, 3, 12, 13, 22, 38, 47];
const COLUMNS = 48;

/** Where each column of the line is in the file. Editors count characters, and C programs count bytes. */
function columnPositions({ bytes, lineStart, lineEnd }: Lines, byCharacter: boolean): number[] {
  const positions: number[] = [];
  for (let p = lineStart; p < lineEnd && positions.length < COLUMNS; p++) {
    if (!byCharacter || (bytes[p] & 0xc0) !== 0x80) positions.push(p);
  }
  return positions;
}

/** Splits the current line again, by columns, into its fields that are not empty. A line that does not fit is left. */
export function splitFixed(lines: Lines): void {
  const { bytes, lineEnd, starts, ends } = lines;
  const at = [true, false]
    .map((byCharacter) => columnPositions(lines, byCharacter))
    .find((positions) => GAPS.every((gap) => gap >= positions.length || bytes[positions[gap]] === SPACE));
  if (!at) return;
  lines.count = 0;
  FIELD_STARTS.forEach((column, field) => {
    let start = at[column] ?? lineEnd;
    let end = at[FIELD_STARTS[field + 1]] ?? lineEnd;
    while (start < end && bytes[start] <= SPACE) start++;
    while (start < end && bytes[end - 1] <= SPACE) end--;
    if (start === end) return;
    starts[lines.count] = start;
    ends[lines.count++] = end;
  });
}
