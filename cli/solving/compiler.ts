import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";

/**
 * Node 20 optimises a function after about a thousand calls, for each thread anew, and counts on a spare core to do
 * it. With a solver on every core that takes a quarter of a run of small files, so only far hotter functions should be.
 * Later releases wait longer by themselves. Threads that start after this lose their saved bytecode.
 */
export function optimiseLessIfCoresAreFull(threads: number): void {
  if (threads < availableParallelism() || !process.version.startsWith("v20.")) return;
  setFlagsFromString("--interrupt-budget=1000000");
}
