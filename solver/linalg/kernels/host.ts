// What the workspace does for the kernels. `poll` and `grow` throw, through the kernel, when the solve must stop.
export declare function poll(): void;
/** Makes the memory reach this address. */
export declare function grow(end: f64): void;
/** Charges the time from now on to a phase, and returns the one that this ends. */
export declare function enter(phase: i32): i32;
export declare function startThreads(ldl: usize, count: i32): void;
/** Runs the job in hand with the threads' help. Returns false if they have been let go. */
export declare function shareJob(ldl: usize): bool;
export declare function pow(x: f64, y: f64): f64;
export declare function log2(x: f64): f64;
