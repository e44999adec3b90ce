import { Floats, Ints, List, newFloats, newList } from "./arrays";
import { Factor, Scratch } from "./factor";
import { Graph } from "./graph";
import { shareJob, startThreads } from "./host";
import { require, room } from "./memory";
import { resetProgress, stopJob } from "./numeric/progress";
import { factorJob } from "./numeric/schedule";
import { pivotDirection } from "./solve/direction";
import { solveJob } from "./solve/schedule";
import { Layout } from "./symbolic/layout";
import { listFactor } from "./symbolic/structure";

/** The sparse LDLᵀ of a quasi-definite matrix (Vanderbei, 1995). Arrays are in the original order. */
export class Ldl {
  /** Those at work, the caller's included. The results are the same to the last bit with any number. */
  readonly threads: i32;
  private readonly lists: Factor;
  private readonly scratches: List<Scratch>;
  /** The unknowns in the factor's order. */
  private readonly x: Floats;
  // The job in hand: a solve if there is no diagonal.
  private values: Floats;
  private diagonal: Floats | null = null;

  /**
   * `signs` holds the sign that each pivot must have. `floorsPivots` raises a pivot that is only the rounding error of
   * its updates to the size of that error. Threads are started only if their scratch fits.
   */
  constructor(layout: Layout, lower: Graph, signs: Ints, floorsPivots: bool, threads: i32) {
    require(layout.bytes);
    const lists = listFactor(new Factor(layout, lower, signs, floorsPivots), layout, lower);
    const most = min(threads, i32(layout.usefulThreads));
    this.lists = lists;
    this.values = this.x = newFloats(layout.size);
    this.scratches = newList<Scratch>(most);
    let count = 0;
    do this.scratches[count++] = new Scratch(lists);
    while (count < most && room() >= layout.scratchBytes);
    this.threads = count;
    if (count > 1) startThreads(changetype<usize>(this), count);
  }

  /** Returns the count of pivots that had the wrong sign, and were replaced. `offDiagonal` follows the pattern. */
  factor(offDiagonal: Floats, diagonal: Floats): i32 {
    for (let k = 0; k < this.threads; k++) this.scratches[k].wrongPivots = 0;
    this.run(offDiagonal, diagonal);
    let count = 0;
    for (let k = 0; k < this.threads; k++) count += this.wrongPivots(k);
    return count;
  }

  /** In place. */
  solve(b: Floats): void {
    this.run(b, null);
  }

  /** Those that one thread met in the last factorisation. */
  wrongPivots(thread: i32): i32 {
    return this.scratches[thread].wrongPivots;
  }

  /** For the first wrong pivot of the last factorisation, the v with vᵀMv equal to that pivot. Zero if none. */
  firstWrongDirection(): Floats {
    const direction = newFloats(this.x.length);
    let first = this.x.length;
    for (let k = 0; k < this.threads; k++)
      if (this.wrongPivots(k) > 0) first = min(first, this.scratches[k].firstWrong);
    pivotDirection(this.lists, first, this.x, direction);
    return direction;
  }

  /** One thread's part in the job in hand. */
  work(thread: i32): void {
    const diagonal = this.diagonal;
    if (diagonal) factorJob(this.lists, this.scratches[thread], this.values, diagonal);
    else solveJob(this.lists, this.x, this.values);
  }

  /** Makes every thread give the job up. Returns whether another had done so already. */
  stop(): bool {
    return stopJob(this.lists);
  }

  private run(values: Floats, diagonal: Floats | null): void {
    this.values = values;
    this.diagonal = diagonal;
    resetProgress(this.lists);
    if (this.threads === 1 || !shareJob(changetype<usize>(this))) this.work(0);
  }
}
