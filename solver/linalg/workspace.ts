import { MEGABYTE, MemoryError } from "./memory-error.js";
import { BUILDS } from "./module.generated.js";
import { type Exports, ThreadPool } from "./thread-pool.js";

const PAGE = 65536;
const MAX_PAGES = 65536;
// As kernels/memory.ts has them: the addresses of the stack's top and limit, and where the stack starts.
const [TOP, LIMIT, BOTTOM] = [0, 8, 16];
/** A workspace that grew past this is left to the collector after use, so that it does not stay for good. */
const KEPT_BYTES = 128 * MEGABYTE;

/** How kernels keep to a solve's deadline, and account for its time. */
interface Watch {
  /** Called now and then during long work. It throws to stop that work. */
  poll(): void;
  enter(phase: number): number;
}

const UNWATCHED: Watch = { poll(): void {}, enter: (): number => 0 };

let compiled: WebAssembly.Module | undefined;

/** The first build that this runtime accepts. */
function kernelModule(): WebAssembly.Module {
  for (let k = 0; !compiled; k++) {
    try {
      compiled = new WebAssembly.Module(Buffer.from(BUILDS[k], "base64"));
    } catch (error) {
      if (k === BUILDS.length - 1) throw error;
    }
  }
  return compiled;
}

/**
 * The kernels, and the stack of arrays and objects that they work on. The memory is shared so that threads can use it,
 * and so that growing it leaves earlier arrays valid.
 */
export class Workspace {
  private readonly memory = new WebAssembly.Memory({ initial: 16, maximum: MAX_PAGES, shared: true });
  /** The generated bindings work through these two. */
  view = new DataView(this.memory.buffer);
  readonly exports: Exports;
  watch = UNWATCHED;
  /** Whose arrays have outlived their loan, and where those lie. */
  resident: object | undefined;
  private kept = { from: 0, to: 0 };
  /** The whole memory, since making a view for each copy would cost more than the copy. */
  private allFloats = new Float64Array(this.memory.buffer);
  private allInts = new Int32Array(this.memory.buffer);
  /** The newest is last. */
  private readonly buffers: ArrayBufferLike[] = [this.memory.buffer];
  /** It lasts as long as its `Ldl`, or until another needs one. */
  pool: ThreadPool | undefined;

  constructor() {
    const host = {
      poll: (): void => this.watch.poll(),
      enter: (phase: number): number => this.watch.enter(phase),
      grow: (end: number): void => this.grow(end),
      startThreads: (ldl: number, threads: number): void => {
        this.pool?.close();
        this.pool = new ThreadPool(kernelModule(), this.memory, ldl >>> 0, threads);
      },
      shareJob: (ldl: number): boolean => {
        if (this.pool?.ldl === ldl >>> 0) this.pool.run(this.exports);
        return this.pool?.ldl === ldl >>> 0;
      },
      pow: Math.pow,
      log2: Math.log2,
    };
    this.exports = new WebAssembly.Instance(kernelModule(), { env: { memory: this.memory }, host }).exports as Exports;
    this.limit = Infinity;
    this.release(BOTTOM);
  }

  get bytesInUse(): number {
    return this.view.getFloat64(TOP, true);
  }

  /** The bytes that this solve may use. */
  get limit(): number {
    return this.view.getFloat64(LIMIT, true);
  }

  set limit(bytes: number) {
    this.view.setFloat64(LIMIT, Math.min(bytes, MAX_PAGES * PAGE - BOTTOM), true);
  }

  /** Returns the address of that many zeroed bytes. */
  allocate(bytes: number): number {
    return this.exports.allocate(bytes) >>> 0;
  }

  /** Throws a MemoryError unless `bytes` more would fit. */
  require(bytes: number): void {
    this.exports.require(bytes);
  }

  viewFloats(address: number): Float64Array {
    return new Float64Array(this.view.buffer, address, this.view.getInt32(address - 4, true));
  }

  viewInts(address: number): Int32Array {
    return new Int32Array(this.view.buffer, address, this.view.getInt32(address - 4, true));
  }

  ints(length: number): Int32Array {
    return this.viewInts(this.exports.newInts(length) >>> 0);
  }

  /** The address of one of the workspace's own arrays, or of a copy of any other. */
  place(array: Float64Array | Int32Array): number {
    const { byteOffset: address, length } = array;
    if (address > 0 && this.buffers.includes(array.buffer) && this.view.getInt32(address - 4, true) === length)
      return address;
    const isFloats = array.BYTES_PER_ELEMENT === 8;
    const copy = (isFloats ? this.exports.newFloats(length) : this.exports.newInts(length)) >>> 0;
    if (length > 0) (isFloats ? this.allFloats : this.allInts).set(array, copy / array.BYTES_PER_ELEMENT);
    return copy;
  }

  /** Runs `work`, then frees all that it allocated. */
  scoped<Result>(work: () => Result): Result {
    const mark = this.bytesInUse;
    try {
      return work();
    } finally {
      this.release(mark);
    }
  }

  /** What `work` allocates stays until `evict`, or until the workspace is lent to another than `owner`. */
  keep<Result>(owner: object, work: () => Result): Result {
    if (this.resident === owner) this.evict();
    const from = this.bytesInUse;
    try {
      const result = work();
      this.resident = owner;
      this.kept = { from, to: this.bytesInUse };
      return result;
    } catch (error) {
      this.release(from);
      throw error;
    }
  }

  /** Frees the resident's arrays, and all above them. */
  evict(): void {
    if (this.resident) this.release(this.kept.from);
  }

  /** Frees all but what this owner has kept. */
  clearFor(owner: object | undefined): void {
    this.release(owner && owner === this.resident ? this.kept.to : BOTTOM);
  }

  private release(mark: number): void {
    this.view.setFloat64(TOP, mark, true);
    if (mark < this.kept.to) this.resident = undefined;
    if (!this.pool || this.pool.ldl < mark) return;
    this.pool.close();
    this.pool = undefined;
  }

  private grow(bytes: number): void {
    const { limit } = this;
    if (bytes > limit) throw new MemoryError(bytes, `the limit is ${Number((limit / MEGABYTE).toPrecision(4))} MB`);
    const pages = this.view.byteLength / PAGE;
    try {
      this.memory.grow(Math.min(MAX_PAGES, Math.max(2 * pages, Math.ceil(bytes / PAGE))) - pages);
    } catch {
      throw new MemoryError(bytes, "the system would not give that much");
    }
    this.buffers.push(this.memory.buffer);
    this.view = new DataView(this.memory.buffer);
    this.allFloats = new Float64Array(this.memory.buffer);
    this.allInts = new Int32Array(this.memory.buffer);
  }
}

/**
 * The collector does not count shared memory, so it may leave a dropped workspace standing for long. Until it acts, a
 * large one is lent again: otherwise a run of large problems would pile them up.
 */
let spare: { deref(): Workspace | undefined } | undefined;
let lent: Workspace | undefined;

/**
 * Lends free space to `work`, with no limit and no watch. A workspace is reused, since a new memory costs more than a
 * small solve; a call within another works above what that one has allocated.
 */
export function withWorkspace<Result>(work: (workspace: Workspace) => Result, owner?: object): Result {
  const outer = lent;
  const workspace = outer ?? spare?.deref() ?? new Workspace();
  const { watch, limit } = workspace;
  lent = workspace;
  workspace.watch = UNWATCHED;
  workspace.limit = Infinity;
  try {
    if (outer) return workspace.scoped(() => work(workspace));
    workspace.clearFor(owner);
    return work(workspace);
  } finally {
    workspace.watch = watch;
    workspace.limit = limit;
    lent = outer;
    if (!outer) {
      // Threads are not kept from one solve to the next.
      if (workspace.pool) workspace.clearFor(undefined);
      spare = workspace.view.byteLength <= KEPT_BYTES ? { deref: () => workspace } : new WeakRef(workspace);
    }
  }
}

/** Loads the WebAssembly now, with the rest of a program that is sure to solve. Otherwise the first solve does it. */
export function loadKernels(): void {
  withWorkspace(() => {});
}
