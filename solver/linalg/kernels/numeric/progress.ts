// How threads share a job. It is a fixed list of items, each taken by whichever thread is free. An item waits only for
// items before it, so any number of threads can finish the job, and a thread may join late.
import { Factor, Scratch } from "../factor";
import { poll } from "../host";

// The entries of `Factor.progress`, all zero when a job starts.
const STOP = 0;
const TAKEN = 1;
const FINISHED = 2;
const SLEEPERS = 3;
/** From here on, how far each panel of the top has come. */
const PANEL_STATES = 4;

const SPINS = 20000;
const NAP_NANOSECONDS = 2000000;
const WORK_BETWEEN_POLLS = 1 << 24;

function slot(factor: Factor, entry: i32): usize {
  return changetype<usize>(factor.progress.from(entry));
}

export function resetProgress(factor: Factor): void {
  factor.progress.fill(PANEL_STATES + factor.panelCount - factor.firstTopPanel, 0);
}

/** Makes every thread give the job up. Returns whether another had done so already. */
export function stopJob(factor: Factor): bool {
  return atomic.xchg<i32>(slot(factor, STOP), 1) !== 0;
}

export function takeItem(factor: Factor): i32 {
  return atomic.add<i32>(slot(factor, TAKEN), 1);
}

export function finishItem(factor: Factor): void {
  advance(factor, FINISHED);
}

export function awaitItems(factor: Factor, count: i32): void {
  waitFor(factor, FINISHED, count);
}

export function advancePanel(factor: Factor, panel: i32): void {
  advance(factor, PANEL_STATES + panel - factor.firstTopPanel);
}

export function awaitPanel(factor: Factor, panel: i32, state: i32): void {
  waitFor(factor, PANEL_STATES + panel - factor.firstTopPanel, state);
}

/** Counts multiplications, and polls after enough of them. */
export function spend(factor: Factor, scratch: Scratch, work: f64): void {
  scratch.work += min<f64>(work, WORK_BETWEEN_POLLS) as i32;
  if (scratch.work < WORK_BETWEEN_POLLS) return;
  scratch.work = 0;
  checkpoint(factor);
}

/** Traps, as the only way out of a kernel, once another thread has given the job up. */
function checkpoint(factor: Factor): void {
  if (atomic.load<i32>(slot(factor, STOP))) unreachable();
  poll();
}

function advance(factor: Factor, entry: i32): void {
  atomic.add<i32>(slot(factor, entry), 1);
  if (atomic.load<i32>(slot(factor, SLEEPERS))) atomic.notify(slot(factor, entry));
}

function waitFor(factor: Factor, entry: i32, least: i32): void {
  const address = slot(factor, entry);
  for (let spins = 0; ; spins++) {
    const seen = atomic.load<i32>(address);
    if (seen >= least) return;
    if (spins < SPINS) continue;
    checkpoint(factor);
    atomic.add<i32>(slot(factor, SLEEPERS), 1);
    atomic.wait<i32>(address, seen, NAP_NANOSECONDS);
    atomic.sub<i32>(slot(factor, SLEEPERS), 1);
  }
}
