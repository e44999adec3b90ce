// Writes both sides of the boundary between TypeScript and the kernels, so that no layout or signature is stated twice.
import type { Source } from "assemblyscript";
import type { Callable, Class, Folder, Named, Type } from "./kernel-exports.js";

const ARRAYS: Record<string, string> = { Floats: "Float64Array", Ints: "Int32Array" };
/** What a `DataView` calls each. Any other type is an address. */
const SCALARS: Record<string, string> = { f64: "Float64", i32: "Int32", bool: "Uint8" };

/** The module's entry: a function for each constructor and method, since WebAssembly exports nothing else. */
export function writeEntry(sources: readonly Source[], folders: readonly Folder[]): string {
  const written = ({ name, isNullable }: Type): string => (isNullable ? `${name} | null` : name);
  const wrapper = (name: string, parameters: readonly Named[], type: Type, call: string): string =>
    `export function ${name}(${parameters.map((p) => `${p.name}: ${written(p.type)}`)}): ${written(type)} {
      ${type.name === "void" ? "" : "return"} ${call}; }`;
  const names = (parameters: readonly Named[]): string => parameters.map(({ name }) => name).join();
  const exports = folders.flatMap(({ name: folder, classes, functions }) => [
    `export { ${names(functions)} } from "./solver/${folder}/kernels/index";`,
    ...classes.flatMap(({ name: owner, create, methods }) => {
      const self = { name: "self", type: { name: owner, isNullable: false } };
      return [...(create ? [create] : []), ...methods].map(({ name, parameters, type }) =>
        name === "create"
          ? wrapper(`${owner}$create`, parameters, type, `new ${owner}(${names(parameters)})`)
          : wrapper(`${owner}$${name}`, [self, ...parameters], type, `self.${name}(${names(parameters)})`),
      );
    }),
  ]);
  const imports = sources
    .filter(({ isLibrary }) => !isLibrary)
    .flatMap(({ text, internalPath }) =>
      [...text.matchAll(/^export (?:abstract )?class (\w+)/gm)].map(
        ([, name]) => `import { ${name} } from "./${internalPath}";`,
      ),
    );
  return [...imports, ...exports].join("\n");
}

export function writeBindings(folder: Folder, all: readonly Folder[]): string {
  const writer = new BindingsWriter(folder, all);
  const declarations = [
    ...folder.classes.map((described) => writer.writeClass(described)),
    ...folder.functions.map((callable) => `export function ${writer.writeCall(callable, callable.name)}`),
  ];
  const linalg = folder.name === "linalg" ? "." : "../linalg";
  const imports = [...writer.imports].map(
    ([name, from]) => `import { ${name} } from "../${from}/kernels.generated.js";`,
  );
  const workspace = `import type { Workspace } from "${linalg}/workspace.js";`;
  return `${[workspace, ...imports, ...declarations].join("\n")}\n`;
}

class BindingsWriter {
  /** The folder of each name that is used from another. */
  readonly imports = new Map<string, string>();

  constructor(
    private readonly folder: Folder,
    private readonly all: readonly Folder[],
  ) {}

  writeClass(described: Class): string {
    const { name, fields, create, methods } = described;
    const getters = fields.map(
      (field) => `get ${field.name}(): ${this.typeOf(field.type)} {
    const $ = this.$workspace; return ${this.decode(field.type, this.load(field))}; }`,
    );
    const members = [
      "constructor(readonly $workspace: Workspace, readonly $address: number) {}",
      ...(create ? [`static ${this.writeCall(create, `${name}$create`)}`] : []),
      ...getters,
      ...methods.map((method) => this.writeCall(method, `${name}$${method.name}`, true)),
      ...(described.isRecord ? this.writeCopies(described) : []),
    ];
    const plain = fields.map((field) => `readonly ${field.name}: ${this.typeOf(field.type, "Fields")};`);
    const fieldsType = described.isRecord ? `export interface ${name}Fields { ${plain.join(" ")} }\n` : "";
    return `${fieldsType}export class ${name} {\n  ${members.join("\n  ")}\n}`;
  }

  writeCall({ name, parameters, type }: Callable, exported: string, isMethod = false): string {
    const declared = parameters.map((p) => `${p.name}: ${this.typeOf(p.type, "Fields")}`);
    const passed = parameters.map((p) => this.encode(p.type, p.name));
    const call = `$.exports.${exported}(${(isMethod ? ["this.$address", ...passed] : passed).join(", ")})`;
    return `${name}(${(isMethod ? declared : ["$: Workspace", ...declared]).join(", ")}): ${this.typeOf(type)} {
    ${isMethod ? "const $ = this.$workspace; " : ""}${type.name === "void" ? call : `return ${this.decode(type, call)}`}; }`;
  }

  /** `place` copies a plain object into the workspace, and `read` copies the record out of it. */
  private writeCopies({ name, fields, size }: Class): string[] {
    const stores = fields.map(({ name, type, offset }) => {
      const kind = SCALARS[type.name] ?? "Int32";
      return `$.view.set${kind}(address + ${offset}, ${name}${kind === "Uint8" ? "" : ", true"});`;
    });
    const copies = fields.map((field) => {
      const { name, type } = field;
      const value = this.decode(type, this.load(field));
      if (type.name in SCALARS) return `${name}: ${value}`;
      return `${name}: (${value})${type.isNullable ? "?" : ""}.${type.name in ARRAYS ? "slice" : "read"}()`;
    });
    return [
      `static place($: Workspace, fields: ${name}Fields): ${name} {
    if (fields instanceof ${name}) return fields;
    const ${fields.map(({ name, type }) => `${name} = ${this.encode(type, `fields.${name}`)}`).join(", ")};
    const address = $.allocate(${size}); ${stores.join(" ")}
    return new ${name}($, address); }`,
      `read(): ${name}Fields { const $ = this.$workspace; return { ${copies.join(", ")} }; }`,
    ];
  }

  /** With the suffix, a record may also be a plain object. */
  private typeOf({ name, isNullable }: Type, suffix = ""): string {
    const scalar = name === "void" ? name : name === "bool" ? "boolean" : name in SCALARS ? "number" : undefined;
    const bound = this.find(name)?.isRecord ? this.use(name, suffix) : this.find(name) && this.use(name);
    return (
      (scalar ?? ARRAYS[name] ?? bound ?? `number & { readonly of: "${name}" }`) + (isNullable ? " | undefined" : "")
    );
  }

  private load({ type, offset }: Class["fields"][number]): string {
    const kind = SCALARS[type.name] ?? "Int32";
    return `$.view.get${kind}(this.$address + ${offset}${kind === "Uint8" ? "" : ", true"})`;
  }

  private encode({ name, isNullable }: Type, value: string): string {
    const described = this.find(name);
    let encoded = name === "bool" ? `+${value}` : value;
    if (name in ARRAYS) encoded = `$.place(${value})`;
    if (described) encoded = `${described.isRecord ? `${this.use(name)}.place($, ${value})` : value}.$address`;
    return isNullable ? `(${value} === undefined ? 0 : ${encoded})` : encoded;
  }

  private decode(type: Type, value: string): string {
    const { name, isNullable } = type;
    if (name in SCALARS) return name === "bool" ? `${value} !== 0` : value;
    if (isNullable) {
      return `((at: number) => (at === 0 ? undefined : ${this.decode({ name, isNullable: false }, "at")}))(${value})`;
    }
    if (name in ARRAYS) return `$.view${name}(${value} >>> 0)`;
    return this.find(name) ? `new ${this.use(name)}($, ${value} >>> 0)` : `${value} as ${this.typeOf(type)}`;
  }

  private find(name: string): Class | undefined {
    return this.all.flatMap(({ classes }) => classes).find((described) => described.name === name);
  }

  private use(name: string, suffix = ""): string {
    const home = this.all.find(({ classes }) => classes.some((described) => described.name === name));
    if (home && home !== this.folder && suffix)
      return `import("../${home.name}/kernels.generated.js").${name}${suffix}`;
    if (home && home !== this.folder) this.imports.set(name, home.name);
    return name + suffix;
  }
}
