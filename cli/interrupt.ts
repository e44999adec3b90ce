import { note } from "./terminal.js";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** npm and npx pass on a Ctrl-C that the terminal has already sent, so one key press can arrive twice. */
const ECHO_MS = 500;

/** The first Ctrl-C or SIGTERM aborts the signal that `work` is given. A second ends the process at once. */
export async function interruptible<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  let firstAt = 0;
  const release = (): void => {
    for (const name of SIGNALS) process.off(name, interrupt);
  };
  const interrupt = (name: NodeJS.Signals): void => {
    if (!controller.signal.aborted) {
      firstAt = Date.now();
      note("Stopping. Press Ctrl-C again to quit at once.");
      controller.abort();
    } else if (Date.now() - firstAt > ECHO_MS) {
      release();
      process.kill(process.pid, name);
    }
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    if (!controller.signal.aborted) release();
  }
}
