import { setMaxListeners } from "node:events";
import { optimiseLessIfCoresAreFull } from "./compiler.js";
import { Runner } from "./runner.js";

/** Results that wait for a slow one before them may hold this much text. Past it, no new work starts. */
const MOST_WAITING_CHARACTERS = 64 * 2 ** 20;

/** Up to `size` solver threads, each started only when there is work for it. */
export class Pool {
  private readonly runners: Runner[] = [];
  private readonly idle: Runner[] = [];
  private readonly waiting: ((runner: Runner) => void)[] = [];
  private readonly started = new Set<Runner>();

  constructor(
    readonly size: number,
    readonly signal: AbortSignal,
  ) {
    // Each thread listens while it works.
    setMaxListeners(size, signal);
  }

  async use<Result>(work: (runner: Runner) => Promise<Result>): Promise<Result> {
    const runner = this.idle.pop() ?? this.spare() ?? (await new Promise<Runner>((lend) => this.waiting.push(lend)));
    try {
      return await work(runner);
    } finally {
      if (!this.started.has(runner)) optimiseLessIfCoresAreFull(this.started.add(runner).size);
      const next = this.waiting.shift();
      if (next) next(runner);
      else this.idle.push(runner);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.runners.map((runner) => runner.close()));
  }

  private spare(): Runner | undefined {
    if (this.runners.length === this.size) return undefined;
    this.runners.push(new Runner(this.signal));
    return this.runners.at(-1);
  }
}

interface Steps<Item, Result> {
  work(item: Item): Promise<Result>;
  /** About how many characters a result holds. */
  weigh(result: Result): number;
  /** Gets the results in the order of the items. */
  take(result: Result): void;
}

/** Works on as many items at once as the pool has threads, until they run out or its signal aborts. */
export async function inOrder<Item, Result>(
  items: Iterator<Item> | AsyncIterator<Item>,
  { size, signal }: Pick<Pool, "size" | "signal">,
  { work, weigh, take }: Steps<Item, Result>,
): Promise<void> {
  const early = new Map<number, Result>();
  const running = new Set<Promise<void>>();
  const errors: unknown[] = [];
  let taken = 0;
  let characters = 0;
  let wake = (): void => {};
  const arrive = (place: number, result: Result): void => {
    early.set(place, result);
    characters += weigh(result);
    for (let next = early.get(taken); next !== undefined; next = early.get(taken)) {
      early.delete(taken++);
      characters -= weigh(next);
      take(next);
    }
  };
  const isFull = (): boolean => running.size >= size || (running.size > 0 && characters > MOST_WAITING_CHARACTERS);
  try {
    for (let place = 0; ; place++) {
      // The next item is made ready while the threads are still busy.
      const { done, value } = await items.next();
      while (!done && isFull()) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
      if (done || signal.aborted || errors.length > 0) break;
      const task: Promise<void> = work(value)
        .then((result) => arrive(place, result))
        .catch((error: unknown) => void errors.push(error))
        .finally(() => {
          running.delete(task);
          wake();
        });
      running.add(task);
    }
  } finally {
    await Promise.all(running);
    await items.return?.();
  }
  if (errors.length > 0) throw errors[0];
}
