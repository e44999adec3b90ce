import { type BuildOptions, build as bundle } from "esbuild";
import { PARTS } from "../../jobs/description.js";

/** A self-contained ES module for Node, in which CommonJS dependencies can still `require` built-in modules. */
export const NODE_BUNDLE: BuildOptions = {
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  mainFields: ["module", "main"],
  outExtension: { ".js": ".mjs" },
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  minifyWhitespace: true,
  minifySyntax: true,
  logLevel: "warning",
};

/** dist/functions is what gets deployed, and what the local pipeline runs. */
export async function build(): Promise<void> {
  const handlers = Object.values(PARTS).map(({ bundle: name }) => [name, `functions/handlers/${name}.ts`]);
  const entryPoints = { ...Object.fromEntries(handlers), worker: "functions/worker/main.ts" };
  await bundle({ ...NODE_BUNDLE, entryPoints, outdir: "dist/functions" });
}
