// The solver's thread loads this bundle too, so that both threads start from one code cache.
import { parentPort, workerData } from "node:worker_threads";
import { run } from "./program.js";
import { serveJobs } from "./solving/worker.js";

if (parentPort) serveJobs(parentPort, workerData);
else void run();
