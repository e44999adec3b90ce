import { performance } from "node:perf_hooks";
import { Phase } from "./phases.js";
import type { PhaseSeconds, StopReason } from "./solution.js";

/** Thrown, from any depth, to end a solve that is out of time or iterations, or cancelled. */
export class Interruption extends Error {
  constructor(readonly reason: StopReason) {
    super(reason);
  }
}

/** Keeps a solve's deadline, and charges its time to phases. */
export class Clock {
  private readonly milliseconds = new Float64Array(Phase.proof + 1);
  private started = performance.now();
  private phase = Phase.convexity;
  private phaseStarted = this.started;

  constructor(
    private readonly timeLimit?: number,
    private readonly cancelled?: () => boolean,
  ) {}

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  get phases(): PhaseSeconds {
    const phases: Record<string, number> = {};
    for (let k = 0; k <= Phase.proof; k++) if (this.milliseconds[k] > 0) phases[Phase[k]] = this.milliseconds[k] / 1000;
    return phases;
  }

  /** Adds the time that earlier slices of the solve took. */
  carryOver(phases: PhaseSeconds): void {
    for (const [name, seconds] of Object.entries(phases)) {
      this.milliseconds[Phase[name as keyof PhaseSeconds]] += 1000 * seconds;
      this.started -= 1000 * seconds;
    }
  }

  /** Returns the phase that it ends. */
  enter(phase: Phase): Phase {
    const now = performance.now();
    const ended = this.phase;
    this.milliseconds[ended] += now - this.phaseStarted;
    this.phase = phase;
    this.phaseStarted = now;
    return ended;
  }

  poll(): void {
    if (this.cancelled?.()) throw new Interruption("cancelled");
    if (this.timeLimit !== undefined && this.seconds >= this.timeLimit) throw new Interruption("time_limit");
  }
}
