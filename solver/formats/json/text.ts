import { Output } from "../text/output.js";

/** Items of a vector that are written at a time. */
const SLICE = 4096;

function isNested(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** Text, or the items of a list that may be long, which are turned into text only as they are wanted. */
type Piece = string | Iterable<string>;

function* slicesOf(vector: readonly unknown[]): Generator<string> {
  for (let k = 0; k < vector.length; k += SLICE) {
    yield (k > 0 ? "," : "") + JSON.stringify(vector.slice(k, k + SLICE)).slice(1, -1);
  }
}

function* linesOf(items: readonly unknown[], indent: string): Generator<string> {
  for (let k = 0; k < items.length; k++) yield `${k > 0 ? "," : ""}\n${indent}${JSON.stringify(items[k])}`;
}

function layOut(value: unknown, indent: string, pieces: Piece[]): void {
  const inner = `${indent}  `;
  if (isNested(value) && !Array.isArray(value)) {
    let comma = "";
    pieces.push("{");
    for (const key in value) {
      const field = value[key as keyof object];
      if (field === undefined) continue;
      pieces.push(`${comma}\n${inner}${JSON.stringify(key)}: `);
      layOut(field, inner, pieces);
      comma = ",";
    }
    pieces.push(`\n${indent}}`);
  } else if (Array.isArray(value) && isNested(value[0])) pieces.push("[", linesOf(value, inner), `\n${indent}]`);
  else if (Array.isArray(value) && value.length > SLICE) pieces.push("[", slicesOf(value), "]");
  else pieces.push(JSON.stringify(value));
}

/**
 * JSON that is both short and easy to look through: a line for each field, each vector and each item of a list. It comes
 * in pieces, so that a long document need not be held whole.
 */
export function* jsonPieces(document: object): Generator<string> {
  const pieces: Piece[] = [];
  layOut(document, "", pieces);
  let text = "";
  for (let k = 0; k < pieces.length; k++) {
    const piece = pieces[k];
    if (typeof piece === "string") text += piece;
    else {
      yield text;
      yield* piece;
      text = "";
    }
  }
  yield `${text}\n`;
}

export function jsonBytes(document: object): Buffer {
  const output = new Output();
  for (const piece of jsonPieces(document)) output.write(piece);
  return output.bytes();
}
