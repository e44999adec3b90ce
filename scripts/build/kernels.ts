import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { writeBindings, writeEntry } from "./kernel-bindings.js";
import type { Folder } from "./kernel-exports.js";

const MODULE = "solver/linalg/module.generated.ts";
/** These export what the workspace and its threads call without bindings, and what must not be inlined. */
const UNBOUND = ["solver/linalg/kernels/unbound.ts"];
const FLAGS =
  "-O3 --noAssert --runtime stub --importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536 --use abort= --debug";
const FEATURES = ["simd,threads,relaxed-simd", "simd,threads"];

/** Compiles the solver's kernels/ folders into one module, and writes kernels.generated.ts beside each, unless they are up to date. */
export async function build(): Promise<void> {
  const folders = readdirSync("solver").filter((name) => existsSync(`solver/${name}/kernels/index.ts`));
  const stamp = `// Generated from the kernels/ folders: ${fingerprint()}\n`;
  const targets = [MODULE, ...folders.map(bindingsPath)];
  if (targets.every((path) => existsSync(path) && readFileSync(path, "utf8").startsWith(stamp))) return;

  const builds = [];
  for (const features of FEATURES) builds.push(await compile(folders, features));
  const texts = builds.map(({ binary }) => `"${Buffer.from(binary).toString("base64")}"`);
  writeFileSync(MODULE, `${stamp}export const BUILDS: readonly string[] = [${texts.join(", ")}];\n`);
  const { exported } = builds[0];
  for (const folder of exported) writeFileSync(bindingsPath(folder.name), stamp + writeBindings(folder, exported));
}

function bindingsPath(folder: string): string {
  return `solver/${folder}/kernels.generated.ts`;
}

function fingerprint(): string {
  const paths = ["solver", "scripts/build"].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
  );
  const hash = createHash("sha256");
  for (const path of paths.sort()) {
    if (/(\/kernels\/.*|model\/(tolerances|phases)|build\/kernel.*)\.ts$/.test(path))
      hash.update(path).update(readFileSync(path));
  }
  return hash.digest("hex");
}

async function compile(folders: string[], features: string): Promise<{ binary: Uint8Array; exported: Folder[] }> {
  const { default: asc } = await import("assemblyscript/asc");
  const { describeFolder, locateFields } = await import("./kernel-exports.js");
  // The kernels allocate from the workspace: memory.ts stands in for the compiler's own runtime.
  asc.libraryFiles["rt/index-stub"] = "";
  let binary: Uint8Array | undefined;
  let exported: Folder[] = [];
  const imports = folders.map((name) => `import "./solver/${name}/kernels/index";`).join("\n");
  const { error, stderr } = await asc.main(
    ["folders.ts", ...UNBOUND, ...FLAGS.split(" "), "--enable", features, "-o", "kernels.wasm"],
    {
      readFile: (name: string): string | null => (name === "folders.ts" ? imports : readSource(name)),
      writeFile: (_name: string, contents: Uint8Array | string): void => {
        if (typeof contents !== "string") binary = contents;
      },
      transforms: [
        {
          afterParse(parser): void {
            exported = folders.map((name) => describeFolder(parser.sources, name));
            parser.parseFile(writeEntry(parser.sources, exported), "entry.ts", true);
          },
          afterInitialize: (program): void => locateFields(program, exported),
        } satisfies Partial<Transform> as unknown as Transform,
      ],
    },
  );
  if (error || !binary) throw new Error(`The kernels do not compile:\n${stderr.toString() || error?.stack}`);
  return { binary, exported };
}

type Transform = import("assemblyscript/asc").Transform;

/**
 * The sources keep to TypeScript's syntax, for the linter. That wants `field!: type`, which this compiler would answer
 * with a null check at every use, and allows no decorator on a function. So the runtime's own functions get their
 * `@global` here, and `// @inline` stands for that decorator.
 */
function readSource(name: string): string | null {
  if (!existsSync(name)) return null;
  return readFileSync(name, "utf8")
    .replace(/^( {2}[\w ]+)!:/gm, "$1:")
    .replace(/^export function __/gm, "@global $&")
    .replace(/^\/\/ @inline$/gm, "@inline");
}
