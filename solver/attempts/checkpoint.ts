import { deserialize, serialize } from "node:v8";
import type { InteriorPoint, MethodStateFields } from "../ipm/kernels.generated.js";
import type { Iteration, PhaseSeconds } from "../model/solution.js";
import type { Candidates } from "./candidates.js";
import type { KeptState } from "./kept.js";
import type { SavedArraysFields } from "./kernels.generated.js";

/** Raise the version when a field or the method changes: a checkpoint of another version starts the solve afresh. */
const HEADER = Buffer.from("quadrille checkpoint 4\n");

/** Where a paused solve stood. */
export interface Checkpoint {
  /** The name of the attempt that was running. */
  readonly attempt: string;
  readonly diverged: boolean;
  readonly iterations: number;
  readonly history: Iteration[];
  readonly phases: PhaseSeconds;
  readonly kept: KeptState;
  /** What was kept when this attempt began, from which it was formulated. */
  readonly guides: KeptState;
  readonly method: MethodStateFields;
  readonly arrays: SavedArraysFields;
  readonly candidates: Candidates["state"];
}

export function saveMethod(
  method: InteriorPoint,
  { estimates, state }: Candidates,
): Pick<Checkpoint, "method" | "arrays" | "candidates"> {
  return { method: method.save().read(), arrays: estimates.arrays().read(), candidates: state };
}

export function resumeMethod(paused: Checkpoint, method: InteriorPoint, candidates: Candidates): void {
  const arrays = candidates.estimates.arrays();
  for (const [name, saved] of Object.entries(paused.arrays)) arrays[name as keyof SavedArraysFields].set(saved);
  method.resume(paused.method);
  candidates.state = paused.candidates;
}

export function encodeCheckpoint(checkpoint: Checkpoint): Uint8Array {
  return Buffer.concat([HEADER, serialize(checkpoint)]);
}

export function decodeCheckpoint(bytes: Uint8Array): Checkpoint | undefined {
  if (!HEADER.equals(bytes.subarray(0, HEADER.length))) return undefined;
  return deserialize(bytes.subarray(HEADER.length));
}
