import { gunzipSync } from "node:zlib";
import { ProblemError } from "../../model/errors.js";
import { tooLarge } from "../limits.js";

/** Model files shrink by less than this. */
const ORDINARY_RATIO = 64;
/** No deflate stream shrinks by more. */
const HIGHEST_RATIO = 1032;
const SMALLEST_CHUNK = 65_536;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function gunzip(bytes: Buffer, limit: number): Buffer {
  // The last four bytes give the size, unless the file is cut off. When they are past the limit, unpacking an ordinary
  // amount tells the two apart without filling the memory. Otherwise they size the one buffer that is needed.
  const stated = bytes.length >= 18 ? bytes.readUInt32LE(bytes.length - 4) : 0;
  const ordinary = Math.min(limit, ORDINARY_RATIO * bytes.length + SMALLEST_CHUNK);
  const possible = stated <= HIGHEST_RATIO * bytes.length;
  const chunkSize = possible && stated <= limit ? Math.max(SMALLEST_CHUNK, stated + 1) : SMALLEST_CHUNK;
  try {
    return gunzipSync(bytes, { chunkSize, maxOutputLength: stated > limit ? ordinary : limit });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const overflows = code === "ERR_BUFFER_TOO_LARGE";
    if (overflows && (possible || stated <= limit || ordinary === limit)) {
      throw tooLarge("The size after decompression", limit, "bytes");
    }
    if (overflows) throw new ProblemError("invalid", "The gzip file is broken: it is cut off, or its end is damaged.");
    if (!code?.startsWith("Z_")) throw error;
    const fault = code === "Z_BUF_ERROR" ? "cut off" : "damaged";
    throw new ProblemError("invalid", `The gzip file is broken: it is ${fault} (${message}).`);
  }
}
