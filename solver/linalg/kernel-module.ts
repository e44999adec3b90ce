/** Compiles, on first use, the first of several builds of one module that this runtime accepts. */
export function compileOnce(...builds: string[]): () => WebAssembly.Module {
  let compiled: WebAssembly.Module | undefined;
  return () => {
    for (let k = 0; !compiled; k++) {
      const bytes = Buffer.from(builds[k], "base64");
      if (k === builds.length - 1 || WebAssembly.validate(bytes)) compiled = new WebAssembly.Module(bytes);
    }
    return compiled;
  };
}
