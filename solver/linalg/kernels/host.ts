/** Calls the workspace's `poll`, which throws, through the kernel, when the solve must stop. */
export declare function poll(): void;
