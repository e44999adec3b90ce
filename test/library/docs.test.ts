import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startLocalPipeline } from "../../local/index.js";
import { makeProject } from "./project.js";

const { evaluate } = makeProject();

/** Each block of JavaScript is a whole program, and the block after it is what it prints. */
const examples = ["docs/library.md", "docs/mosek.md"].flatMap((page) => {
  const blocks = [...readFileSync(page, "utf8").matchAll(/^```(\w+)\n(.*?)^```$/gms)];
  const programs = blocks.flatMap(([, language, code], k) => (language === "js" ? [[code, blocks[k + 1]?.[2]]] : []));
  return programs.map(([code, printed], k) => ({ page, number: k + 1, code, printed }));
});

test.each(examples)("example $number of $page prints what the page says", async ({ code, printed }) => {
  const pipeline = /s3:\/\/|quadrille\/client/.test(code) ? await startLocalPipeline() : undefined;
  try {
    expect(await evaluate(code, pipeline?.environment)).toBe(printed);
  } finally {
    await pipeline?.stop();
  }
});
