import { build as bundle, type Plugin } from "esbuild";
import { NODE_BUNDLE } from "./functions.js";

/** Imports of fauxqs that the local pipeline does without. */
const STUBS: Record<string, string> = {
  // Node 20 lacks it, and it serves a kind of storage that is not used.
  "node:sqlite": "export const DatabaseSync = undefined;",
  // It would open the bucket to every web page.
  "@fastify/cors": "export default async function () {}",
};

const stubs: Plugin = {
  name: "stubs",
  setup(plugin): void {
    plugin.onResolve({ filter: /^(node:sqlite|@fastify\/cors)$/ }, ({ path }) => ({ path, namespace: "stub" }));
    plugin.onLoad({ filter: /./, namespace: "stub" }, ({ path }) => ({ contents: STUBS[path] }));
  },
};

export async function build(): Promise<void> {
  const entryPoints = ["local/pipeline.ts", "local/runtime.ts"];
  await bundle({ ...NODE_BUNDLE, entryPoints, outdir: "dist/local", plugins: [stubs] });
}
