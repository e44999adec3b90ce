// Reads, from the compiler's syntax trees, what each kernels/index.ts exports.

import type {
  ClassDeclaration,
  ClassPrototype,
  DeclarationStatement,
  ExportStatement,
  FieldDeclaration,
  FunctionDeclaration,
  NamedTypeNode,
  Program,
  Source,
  TypeNode,
} from "assemblyscript";
import * as compiler from "assemblyscript";

// The compiler declares its enums as constants, which TypeScript may not import, though they are there at run time.
const { CommonFlags, DecoratorKind, NodeKind } = compiler as unknown as Record<string, Record<string, number>>;

export interface Type {
  readonly name: string;
  readonly isNullable: boolean;
}

export interface Named {
  readonly name: string;
  readonly type: Type;
}

/** Its type is that of its result. */
export interface Callable extends Named {
  readonly parameters: readonly Named[];
}

export interface Class {
  readonly name: string;
  readonly path: string;
  /** An `@unmanaged` class is plain data, which TypeScript may also write and copy. */
  readonly isRecord: boolean;
  readonly fields: (Named & { offset: number })[];
  readonly create: Callable | undefined;
  readonly methods: readonly Callable[];
  size: number;
}

export interface Folder {
  readonly name: string;
  readonly classes: readonly Class[];
  readonly functions: readonly Callable[];
}

export function describeFolder(sources: readonly Source[], name: string): Folder {
  const statementsOf = (path: string | null): Source["statements"] =>
    sources.find(({ internalPath }) => internalPath === path)?.statements ?? [];
  const declarations = statementsOf(`solver/${name}/kernels/index`).flatMap((statement) => {
    const { members, internalPath } = statement as ExportStatement;
    const names = members?.map(({ localName }) => localName.text) ?? [];
    return (statementsOf(internalPath) as DeclarationStatement[]).filter(({ name }) => names.includes(name?.text));
  });
  return {
    name,
    classes: ofKind<ClassDeclaration>(declarations, NodeKind.ClassDeclaration).map(describeClass),
    functions: ofKind<FunctionDeclaration>(declarations, NodeKind.FunctionDeclaration).map(describeCallable),
  };
}

/** The layout is known only once the compiler has resolved the classes. */
export function locateFields(program: Program, folders: readonly Folder[]): void {
  for (const described of folders.flatMap(({ classes }) => classes)) {
    const prototype = program.elementsByName.get(`${described.path}/${described.name}`) as ClassPrototype;
    const resolved = program.resolver.resolveClass(prototype, null);
    if (!resolved) continue;
    described.size = resolved.nextMemoryOffset;
    for (const field of described.fields) field.offset = resolved.offsetof(field.name);
  }
}

function describeClass({ name, members, decorators, range }: ClassDeclaration): Class {
  const open = members.filter((member) => !member.isAny(CommonFlags.Private | CommonFlags.Protected | CommonFlags.Get));
  const callables = ofKind<FunctionDeclaration>(open, NodeKind.MethodDeclaration);
  const create = callables.find((callable) => callable.is(CommonFlags.Constructor));
  return {
    name: name.text,
    path: range.source.internalPath,
    isRecord: decorators?.some(({ decoratorKind }) => decoratorKind === DecoratorKind.Unmanaged) ?? false,
    fields: ofKind<FieldDeclaration>(open, NodeKind.FieldDeclaration).map((field) => ({
      name: field.name.text,
      type: describeType(field.type as TypeNode),
      offset: 0,
    })),
    create: create && { ...describeCallable(create), name: "create", type: { name: name.text, isNullable: false } },
    methods: callables.filter((callable) => callable !== create).map(describeCallable),
    size: 0,
  };
}

function describeCallable({ name, signature }: FunctionDeclaration): Callable {
  const parameters = signature.parameters.map(({ name, type }) => ({ name: name.text, type: describeType(type) }));
  return { name: name.text, type: describeType(signature.returnType), parameters };
}

function describeType(type: TypeNode): Type {
  return { name: (type as NamedTypeNode).name.identifier.text, isNullable: type.isNullable };
}

function ofKind<Kind>(declarations: readonly DeclarationStatement[], kind: number): Kind[] {
  return declarations.filter((declaration) => declaration.kind === kind) as Kind[];
}
