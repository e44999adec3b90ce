// Loaded into a measured process, to print its peak resident bytes as it exits.
const { existsSync, readFileSync, writeSync } = require("node:fs");

// On Linux, maxRSS starts from the parent's size.
const STATUS = "/proc/self/status";

if (require("node:worker_threads").isMainThread) {
  process.on("exit", () => {
    const stated = existsSync(STATUS) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"));
    writeSync(2, `\npeak bytes ${1024 * (stated ? Number(stated[1]) : process.resourceUsage().maxRSS)}\n`);
  });
}
