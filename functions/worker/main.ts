import { parentPort, workerData } from "node:worker_threads";
import { runTask, type Task } from "./task.js";

const cancellation = workerData as Int32Array;

parentPort?.on("message", (task: Task) => {
  const result = runTask(task, {
    log: (text) => parentPort?.postMessage(text),
    cancelled: () => Atomics.load(cancellation, 0) === 1,
  });
  parentPort?.postMessage(result);
});
