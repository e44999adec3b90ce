import { type Config, MEMORY_OF_A_CPU } from "../jobs/description.js";
import type { Tier } from "../jobs/record.js";
import type { Services } from "../jobs/services.js";
import { LIMITS } from "../solver/formats/limits.js";
import type { Plan } from "../solver/model/hooks.js";
import type { Task } from "./worker/task.js";

const MEGABYTE = 2 ** 20;
/** Of a function's memory. The rest is for Node, the file and the results. */
export const SOLVER_SHARE = 0.75;
/** A file is held several times over while it is read. */
const FILE_SHARE = 1 / 6;
/** Of one iteration. Thirty of them take well under the small tier's time. */
const SMALL_FLOPS = 3e9;
/** The triangular solves and vector passes of an iteration, for each entry of the factor. */
const FLOPS_AN_ENTRY = 100;

export function tierFor({ bytes, flops, factorNonzeros }: Plan, { memory }: Config): Tier {
  const fits = bytes <= SOLVER_SHARE * memory.small * MEGABYTE;
  return fits && flops + FLOPS_AN_ENTRY * factorNonzeros <= SMALL_FLOPS ? "small" : "large";
}

export function limitsOf({ config, memory }: Services): Task["limits"] {
  return {
    bytes: Math.min(LIMITS.bytes, Math.floor(FILE_SHARE * memory) * MEGABYTE),
    memory: Math.floor(SOLVER_SHARE * (config.part === "validate" ? config.memory.large : memory)),
    threads: Math.max(1, Math.round(memory / MEMORY_OF_A_CPU)),
  };
}
