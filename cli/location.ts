import { join } from "node:path";

/** The built command. Every bundle of the command line is CommonJS, and lies in its folder. */
export function entryFile(): string {
  return join(__dirname, "quadrille.cjs");
}
