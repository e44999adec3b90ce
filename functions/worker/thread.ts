import { Worker } from "node:worker_threads";
import type { Task, TaskResult } from "./task.js";

export interface Crash {
  readonly type: "crashed";
  readonly message: string;
  /** It ran out of memory or time, so the same tier would fare no better. */
  readonly outgrown: boolean;
}

export interface RunningTask {
  /** Never rejects. */
  readonly result: Promise<TaskResult | Crash>;
  /** Asks the solver to end with its best point. */
  cancel(): void;
  /** Stops the work where it is. Does nothing once there is a result. */
  kill(): Promise<void>;
}

export type StartTask = (task: Task, onLog: (text: string) => void) => RunningTask;

/** Past this the thread is let go after its task, so that one job's memory is not held against the next. */
const KEPT_BYTES = 512 * 2 ** 20;

/** Runs one task at a time on a thread, which is kept between invocations for its compiled code. */
export function taskThread(file: URL, heapMegabytes: number): StartTask {
  const cancellation = new Int32Array(new SharedArrayBuffer(4));
  let idle: Worker | undefined;

  return (task, onLog) => {
    const resourceLimits = { maxOldGenerationSizeMb: heapMegabytes };
    const worker = idle ?? new Worker(file, { workerData: cancellation, resourceLimits });
    idle = undefined;
    let isRunning = true;
    const result = new Promise<TaskResult | Crash>((resolve) => {
      const settle = (outcome: TaskResult | Crash): void => {
        isRunning = false;
        for (const event of ["message", "error", "exit"]) worker.removeAllListeners(event);
        if (outcome.type === "crashed" || process.memoryUsage.rss() > KEPT_BYTES) void worker.terminate();
        else idle = worker;
        resolve(outcome);
      };
      worker.on("message", (sent: string | TaskResult) => (typeof sent === "string" ? onLog(sent) : settle(sent)));
      worker.on("error", (error: NodeJS.ErrnoException) => settle(crashOf(error)));
      worker.on("exit", (code) =>
        settle({ type: "crashed", message: `The solver exited (${code}).`, outgrown: false }),
      );
    });
    Atomics.store(cancellation, 0, 0);
    worker.postMessage(task);
    return {
      result,
      cancel: () => void Atomics.store(cancellation, 0, 1),
      async kill(): Promise<void> {
        if (!isRunning) return;
        // A result that is already on its way must not put this thread back into use.
        worker.removeAllListeners("message");
        await worker.terminate();
      },
    };
  };
}

function crashOf(error: NodeJS.ErrnoException): Crash {
  const outgrown = error.code === "ERR_WORKER_OUT_OF_MEMORY" || /allocation failed|out of memory/i.test(error.message);
  return {
    type: "crashed",
    message: outgrown ? "The solver ran out of memory." : `The solver threw ${error}`,
    outgrown,
  };
}
