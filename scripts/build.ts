// Builds everything, or the targets named as arguments. Each file in build/ exports the `build` of one target.
const TARGETS = ["kernels", "pages", "library", "functions", "local", "cli"];

const named = process.argv.slice(2);
for (const target of named.length > 0 ? named : TARGETS) {
  const { build } = (await import(`./build/${target}.js`)) as { build: () => Promise<void> };
  await build();
}

export {};
