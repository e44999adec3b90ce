// Writes the typed TypeScript face of a kernel module, so that no layout or signature is stated twice.

interface Declared {
  readonly name: string;
  readonly type: string;
}

const ARRAYS: Record<string, string> = { Floats: "Float64Array", Ints: "Int32Array" };
const NUMBERS = new Set(["i32", "u32", "usize", "f64"]);

function declarations(text: string): Declared[] {
  const code = text.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "");
  return [...code.matchAll(/(\w+)!?: (\w+)/g)].map(([, name, type]) => ({ name, type }));
}

function typeOf(type: string): string {
  if (type === "void") return type;
  return NUMBERS.has(type) || type === "bool" ? "number" : (ARRAYS[type] ?? type);
}

function argumentOf({ name, type }: Declared): string {
  if (typeOf(type) === "number") return name;
  return type in ARRAYS ? `${name}.byteOffset` : `${name}.address`;
}

/** An `@unmanaged` class whose fields are written `name!: type` becomes a type and a function that places one. */
function records(source: string): string[] {
  return [...source.matchAll(/@unmanaged\s+export class (\w+) \{([\s\S]*?)\n\}/g)].flatMap(([, name, body]) => {
    const fields = declarations((body.match(/^ {2}\w+!: \w+;/gm) ?? []).join("\n"));
    if (fields.length === 0) return [];
    if (fields.some(({ type }) => type === "f64" || type === "bool"))
      throw new Error(`${name}: fields must be four bytes wide`);
    return `export interface ${name}Fields { ${fields.map((field) => `${field.name}: ${typeOf(field.type)};`).join(" ")} }
export type ${name} = Placed<${name}Fields>;
export function place${name}(workspace: Workspace, fields: ${name}Fields): ${name} {
  return workspace.place(${JSON.stringify(fields.map((field) => field.name))}, fields);
}`;
  });
}

export function writeBindings(source: string, builds: Uint8Array[], linalg: string, unbound: Set<string>): string {
  const module = new WebAssembly.Module(builds[builds.length - 1] as BufferSource);
  const exported = new Set(WebAssembly.Module.exports(module).map(({ name }) => name));
  const functions = [...source.matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)]
    .filter(([, name]) => exported.has(name) && !unbound.has(name))
    .map(([, name, list, result]) => ({ name, parameters: declarations(list), result: typeOf(result) }));
  const signatures = functions.map(
    ({ name, parameters, result }) =>
      `  ${name}(${parameters.map((p) => `${p.name}: ${typeOf(p.type)}`).join(", ")}): ${result};`,
  );
  const calls = functions.map(
    ({ name, parameters }) =>
      `      ${name}: (${parameters.map((p) => p.name).join(", ")}) => raw.${name}(${parameters.map(argumentOf).join(", ")}),`,
  );
  const placed = records(source);
  return `import { compileOnce } from "${linalg}/kernel-module.js";
import type { KernelModule${placed.length > 0 ? ", Placed, Workspace" : ""} } from "${linalg}/workspace.js";
${placed.join("\n")}
export interface Kernels {
${signatures.join("\n")}
}
export const kernelModule: KernelModule<Kernels> = {
  compiled: compileOnce(${builds.map((bytes) => `"${Buffer.from(bytes).toString("base64")}"`).join(", ")}),
  bind(exports) {
    const raw = exports as Record<string, (...numbers: number[]) => number>;
    return {
${calls.join("\n")}
    };
  },
};
`;
}
