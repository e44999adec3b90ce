// What only a whole process shows. These sections run the built command, cold, once a measurement.
import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Solution } from "../../../solver/model/solution.js";
import { stem } from "../../problems/manifest.js";
import { table } from "../../table.js";
import type { Session } from "../session.js";
import { duration } from "../statistics.js";
import { writeGenerated } from "../suite.js";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const COMMAND = here("../../../dist/cli/quadrille.cjs");
const SMALLEST = here("../../../examples/qo1.qps");
const STARTS = 21;
const GROWTH_SIZES = [100_000, 1_000_000];

const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

function node(args: readonly string[]): { stdout: string; stderr: string; seconds: number } {
  if (!existsSync(COMMAND)) throw new Error("This section measures the built command: run `npm run build` first.");
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 29 });
  if (status !== 0) throw new Error(`node ${args.join(" ")} exited with ${status}. ${stderr.trim()}`);
  return { stdout, stderr, seconds: (performance.now() - started) / 1000 };
}

function weigh(path: string): { peak: number; seconds: number; iterations: number } {
  const { stdout, stderr } = node(["-r", here("../peak-memory.cjs"), COMMAND, "solve", path, "--json", "--threads=1"]);
  const { seconds, iterations }: Solution = JSON.parse(stdout);
  return { peak: Number(/peak bytes (\d+)/.exec(stderr)?.[1]), seconds: seconds.solve, iterations };
}

export function startSection(session: Session): string {
  const starts = Array.from({ length: STARTS }, () => [node([COMMAND, "solve", SMALLEST]), node(["-e", "0"])]);
  const [own, bare] = [0, 1].map((k) => starts.map((pair) => pair[k].seconds).sort((a, b) => a - b)[STARTS >> 1]);
  session.figures.push([
    "Time of `quadrille solve` on qo1, whole process, against `node -e 0`",
    (own / bare).toFixed(2),
  ]);
  const rows = [
    ["`quadrille solve examples/qo1.qps`", duration(own)],
    ["`node -e 0`", duration(bare)],
  ];
  return table(["Process", `Median of ${STARTS}`], rows);
}

export function memorySection(session: Session): string {
  const rows = session.options.suite.toWeigh.map(({ file, path }) => [stem(file), megabytes(weigh(path).peak)]);
  for (const [name, peak] of rows) session.figures.push([`Peak memory on ${name}`, peak]);
  return table(["Problem", "Peak memory"], [["qo1", megabytes(weigh(SMALLEST).peak)], ...rows]);
}

/** Growth in memory is taken net of the smallest problem's peak, which would otherwise flatter it. */
export function growthSection(session: Session): string {
  const idle = weigh(SMALLEST).peak;
  const rows: (string | number)[][] = [];
  for (const family of ["control", "portfolio"] as const) {
    const [small, large] = GROWTH_SIZES.map((size) => {
      const path = writeGenerated(session.options.scratch, family, size);
      const { peak, seconds, iterations } = weigh(path);
      rmSync(path);
      const each = seconds / iterations;
      rows.push([family, size.toLocaleString("en"), duration(seconds), iterations, duration(each), megabytes(peak)]);
      return { each, bytes: peak - idle };
    });
    const growth = `${(large.each / small.each).toFixed(1)} and ${(large.bytes / small.bytes).toFixed(1)}`;
    session.figures.push([`Growth of time per iteration and of memory, ${family} at ten times the size`, growth]);
  }
  return table(["Problem", "Variables", "Solve", "Iterations", "Per iteration", "Peak memory"], rows);
}
