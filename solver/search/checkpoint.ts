import type { Iteration, Phase } from "../model/solution.js";
import type { RouteName } from "./routes.js";

/** Raise it when the method's saved state changes: a checkpoint of another version starts the solve afresh. */
const VERSION = 1;

/** Where a paused search stood. */
export interface Checkpoint {
  /** The route that was running, and those still to try. */
  readonly routes: RouteName[];
  readonly diverged: boolean;
  readonly iterations: number;
  readonly history: Iteration[];
  readonly phases: Partial<Record<Phase, number>>;
  /** x, y and z of the nearest point of earlier routes, or none. */
  readonly nearest: Float64Array[];
  readonly method: Float64Array[];
}

/** The header's length, a JSON header, and then the arrays. */
export function encodeCheckpoint({ nearest, method, ...fields }: Checkpoint): Uint8Array {
  const lengths = (arrays: Float64Array[]): number[] => arrays.map(({ length }) => length);
  const header = Buffer.from(
    JSON.stringify({ version: VERSION, ...fields, nearest: lengths(nearest), method: lengths(method) }),
  );
  const parts = [Uint32Array.of(header.length), header, ...nearest, ...method];
  return Buffer.concat(parts.map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength)));
}

export function decodeCheckpoint(bytes: Uint8Array): Checkpoint | undefined {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let next = 4 + buffer.readUInt32LE(0);
  const { version, nearest, method, ...fields } = JSON.parse(buffer.toString("utf8", 4, next));
  if (version !== VERSION) return undefined;
  const take = (length: number): Float64Array => {
    const array = new Float64Array(length);
    next += buffer.copy(new Uint8Array(array.buffer), 0, next, next + array.byteLength);
    return array;
  };
  return { ...fields, nearest: nearest.map(take), method: method.map(take) };
}
