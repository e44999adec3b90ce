import { build as bundle, type Plugin } from "esbuild";
import { NODE_BUNDLE } from "./functions.js";

/** fauxqs imports node:sqlite, which Node 20 lacks, for a kind of storage that the local pipeline does not use. */
const withoutSqlite: Plugin = {
  name: "without-sqlite",
  setup(plugin): void {
    plugin.onResolve({ filter: /^node:sqlite$/ }, ({ path }) => ({ path, namespace: "absent" }));
    plugin.onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "export const DatabaseSync = undefined;" }));
  },
};

export async function build(): Promise<void> {
  const entryPoints = ["local/pipeline.ts", "local/runtime.ts"];
  await bundle({ ...NODE_BUNDLE, entryPoints, outdir: "dist/local", plugins: [withoutSqlite] });
}
