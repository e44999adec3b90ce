// The entry point of a solver thread. It answers one request after another.

import { type MessagePort, parentPort } from "node:worker_threads";
import type { LayoutCache } from "../../solver/linalg/analysis.js";
import type { Iteration } from "../../solver/model/solution.js";
import { solveProblem } from "../../solver/solve.js";
import { CANCELLED, ITERATIONS_SEEN, type Reply, type Request } from "./thread-protocol.js";

const port = parentPort as MessagePort;
const analyses: LayoutCache = new Map();

function reply(message: Reply): void {
  port.postMessage(message);
}

port.on("message", ({ problem, settings, flags, progress, reuse, start }: Request) => {
  const onIteration = (iteration: Iteration): void => {
    const seen = Atomics.load(flags, ITERATIONS_SEEN);
    reply({ iteration });
    if (progress === "await") Atomics.wait(flags, ITERATIONS_SEEN, seen);
  };
  const solution = solveProblem(problem, settings, {
    start,
    cache: reuse ? analyses : undefined,
    onPlan: (plan) => reply({ plan }),
    ...(progress !== "none" && { onIteration }),
    cancelled: () => Atomics.load(flags, CANCELLED) !== 0,
  });
  reply({ solution });
});
