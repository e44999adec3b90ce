// The entry point of remote.cjs: the work of each command in commands/pipeline.ts.
export { runBatch } from "./batch.js";
export { cancel, logs, retry, status } from "./jobs.js";
export { local } from "./local.js";
export { submit } from "./submit.js";
