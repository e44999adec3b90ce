// knip takes all that a kernels/index.ts exports to be used, since it cannot follow the generated bindings.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

const files = readdirSync("solver", { recursive: true }).filter((path) => path.endsWith(".ts"));
const textOf = (paths) => paths.map((path) => readFileSync(join("solver", path), "utf8")).join("\n");

test("TypeScript calls each function that has a binding", () => {
  const bindings = textOf(files.filter((path) => path.endsWith("kernels.generated.ts")));
  const callers = textOf(files.filter((path) => !path.includes("kernels")));
  const functions = [...bindings.matchAll(/^export function (\w+)/gm)].map(([, name]) => name);
  expect(functions).toContain("layOutFactor");
  expect(functions.filter((name) => !new RegExp(`\\b${name}\\(`).test(callers))).toEqual([]);
});
