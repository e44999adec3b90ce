const SHIFT = 0.01;

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(sum(values.map(Math.log)) / values.length);
}

/** The geometric mean of seconds shifted by 10 ms, so that neither the tiny problems nor the huge ones decide it. */
export function shiftedMean(seconds: readonly number[]): number {
  return geometricMean(seconds.map((value) => value + SHIFT)) - SHIFT;
}

/** Every side is timed by this rule, as the recorded table was: once, or three times where that took under a second. */
export function repeated<Run extends { seconds: number }>(run: () => Run): { first: Run; best: Run } {
  const first = run();
  const runs = first.seconds < 1 ? [first, run(), run()] : [first];
  return { first, best: runs.reduce((best, next) => (next.seconds < best.seconds ? next : best)) };
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${Number((1000 * seconds).toPrecision(3))} ms` : `${seconds.toFixed(2)} s`;
}
