import { isUtf8 } from "node:buffer";
import { invalidAt, type Warnings } from "../faults.js";
import { COMMENT_MARKS, Lines } from "./lines.js";

const BACKSLASH = 92;
const PIECE_BYTES = 2 ** 16;

function holdsAsciiOnly({ bytes, lineStart, lineEnd }: Lines): boolean {
  for (let p = lineStart; p < lineEnd; p++) if (bytes[p] > 127) return false;
  return true;
}

/** What the lines that are not comments are written in. */
function encodingOfData(bytes: Buffer): "ascii" | "utf8" | "other" {
  let encoding: "ascii" | "utf8" | "other" = "ascii";
  const lines = new Lines(bytes);
  while (lines.next()) {
    if (COMMENT_MARKS.includes(lines.firstByte(0)) || holdsAsciiOnly(lines)) continue;
    const line = bytes.subarray(lines.lineStart, lines.lineEnd);
    // In these code pages a character may end in a backslash, which would turn the rest of an LP line into a comment.
    const backslash = line.indexOf(BACKSLASH);
    if (isUtf8(line)) encoding = encoding === "ascii" ? "utf8" : encoding;
    else if (line[backslash - 1] > 127) {
      throw invalidAt(lines.line, "the file seems to be in Shift JIS, GBK or Big5; save it as UTF-8");
    } else encoding = "other";
  }
  return encoding;
}

/** For a file that is not valid UTF-8. Its code page cannot be known, and Windows-1252 is the likeliest. */
export function fromCodePage(bytes: Buffer, warnings: Warnings): Buffer {
  const encoding = encodingOfData(bytes);
  if (encoding === "utf8") return bytes;
  // CPLEX declares its code page on the first line.
  if (encoding === "other" && !bytes.subarray(0, 30).includes("ENCODING=ISO-8859-1")) {
    warnings.add("encoding", "The file is not UTF-8, and was read as Windows-1252. Names may be spelt wrongly.");
  }
  return mapText(bytes, "windows-1252", (text) => text);
}

/** Decodes, changes and encodes as UTF-8, a piece at a time so that no string is as long as the file. */
export function mapText(bytes: Buffer, encoding: string, change: (text: string) => string): Buffer {
  const decoder = new TextDecoder(encoding);
  const pieces: Buffer[] = [];
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    // Streaming also avoids a shortcut in some versions of Node that decodes Windows-1252 as Latin-1.
    pieces.push(Buffer.from(change(decoder.decode(bytes.subarray(start, start + PIECE_BYTES), { stream: true }))));
  }
  return Buffer.concat(pieces);
}
