import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { build as bundle } from "esbuild";

const TARGET = "report/browser.generated.ts";
const CREDIT = "/* Includes uPlot, (c) Leon Sorokin, MIT licence: https://github.com/leeoniya/uPlot */";

/** Turns the pages' script and style sheet into strings, so that a page is one file wherever it is made. */
export async function build(): Promise<void> {
  const script = CREDIT + (await minified("report/browser/main.ts"));
  const constants = {
    SCRIPT: script,
    SCRIPT_HASH: `sha256-${createHash("sha256").update(script).digest("base64")}`,
    STYLE: await minified("report/browser/page.css"),
  };
  const lines = Object.entries(constants).map(
    ([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};`,
  );
  const source = `// Generated from report/browser.\n${lines.join("\n")}\n`;
  if (!existsSync(TARGET) || readFileSync(TARGET, "utf8") !== source) writeFileSync(TARGET, source);
}

async function minified(entry: string): Promise<string> {
  const { outputFiles } = await bundle({ entryPoints: [entry], bundle: true, minify: true, write: false });
  return outputFiles[0].text.trim();
}
