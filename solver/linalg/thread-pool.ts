import { Worker } from "node:worker_threads";

// The entries of the gate. It lies outside the workspace, which a worker that starts late may find in other use.
/** Odd while a job is open, and negative once the pool is closed. */
const ROUND = 0;
const INSIDE = 1;
const FAILED = 2;

/** Source text, so that a bundle needs no second file. It runs both as a script and as a module. */
const WORKER = `import("node:worker_threads").then(({ workerData: { module, memory, gate, ldl, thread } }) => {
  const kernels = new WebAssembly.Instance(module, { env: { memory }, host: new Proxy({}, { get: () => () => {} }) }).exports;
  for (let round; (round = Atomics.load(gate, ${ROUND})) >= 0; Atomics.wait(gate, ${ROUND}, round)) {
    if (round % 2 === 0) continue;
    Atomics.add(gate, ${INSIDE}, 1);
    try {
      if (Atomics.load(gate, ${ROUND}) === round) kernels.Ldl$work(ldl, thread);
    } catch {
      if (!kernels.Ldl$stop(ldl)) Atomics.store(gate, ${FAILED}, 1);
    } finally {
      Atomics.sub(gate, ${INSIDE}, 1);
      Atomics.notify(gate, ${INSIDE});
    }
  }
});`;

export type Exports = Record<string, (...numbers: number[]) => number>;

/** Worker threads that join in the jobs of the `Ldl` at an address. No job waits for one to start, or needs it to. */
export class ThreadPool {
  private readonly gate = new Int32Array(new SharedArrayBuffer(12));

  constructor(
    module: WebAssembly.Module,
    memory: WebAssembly.Memory,
    readonly ldl: number,
    threads: number,
  ) {
    for (let thread = 1; thread < threads; thread++) {
      const workerData = { module, memory, gate: this.gate, ldl, thread };
      try {
        new Worker(WORKER, { eval: true, workerData, execArgv: [], env: {} }).on("error", () => {}).unref();
      } catch {
        // A worker that the system will not start only costs speed.
      }
    }
  }

  /** Does the caller's part of the job in hand. However that ends, the workers have all left the workspace by then. */
  run(kernels: Exports): void {
    const { gate, ldl } = this;
    Atomics.store(gate, FAILED, 0);
    Atomics.add(gate, ROUND, 1);
    Atomics.notify(gate, ROUND);
    try {
      kernels.Ldl$work(ldl, 0);
    } catch (error) {
      kernels.Ldl$stop(ldl);
      throw error;
    } finally {
      this.endRound();
    }
  }

  close(): void {
    Atomics.store(this.gate, ROUND, -(2 ** 31));
    Atomics.notify(this.gate, ROUND);
  }

  private endRound(): void {
    const { gate } = this;
    Atomics.add(gate, ROUND, 1);
    for (let inside = Atomics.load(gate, INSIDE); inside > 0; inside = Atomics.load(gate, INSIDE)) {
      Atomics.wait(gate, INSIDE, inside);
    }
    if (Atomics.load(gate, FAILED)) throw new Error("A worker thread failed during a factorisation or a solve.");
  }
}
