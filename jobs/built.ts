import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path under the package's dist/, whether this code runs from source or from one of the bundles. */
export function builtPath(...parts: string[]): string {
  const start = dirname(fileURLToPath(import.meta.url));
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    const path = join(folder, "dist", ...parts);
    if (existsSync(path)) return path;
  }
  throw new Error(`${join("dist", ...parts)} is missing from the quadrille package: run "npm run build" there.`);
}
