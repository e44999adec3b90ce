import { join, relative } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { downloadFolder } from "../../jobs/client/download.js";
import { fileKey, folderOf, JOB_FILES, MAX_KEY_BYTES } from "../../jobs/keys.js";
import { decodeMessages, encodeMessage } from "../../jobs/messages.js";

const piece = fc.oneof(
  fc.constantFrom("/", "..", ".", "\\", "+", " ", "%", "CON", "x".repeat(330)),
  fc.string({ unit: "binary" }),
);
const keys = fc
  .array(piece, { minLength: 1, maxLength: 12 })
  .map((pieces) => `incoming/${pieces.join("")}x`)
  .filter((key) => Buffer.byteLength(key) <= MAX_KEY_BYTES);
const forAnyKey = (check: (key: string) => void) => fc.assert(fc.property(keys, check), { seed: 1, numRuns: 500 });

it("gives any key result files that S3 can hold", () => {
  forAnyKey((key) => {
    for (const file of JOB_FILES) expect(Buffer.byteLength(fileKey(key, file))).toBeLessThanOrEqual(MAX_KEY_BYTES);
  });
});

it("keeps a shortened folder apart from a key that imitates it", () => {
  const folder = folderOf(`incoming/${"x".repeat(1010)}`);
  expect(folder).toMatch(/~sha256-/);
  expect(folderOf(folder.slice("results/".length, -1))).not.toBe(folder);
});

it("downloads any key below the chosen folder", () => {
  forAnyKey((key) => {
    expect(relative(join("a", "out"), downloadFolder(join("a", "out"), key))).not.toMatch(/^$|^\.\.([/\\]|$)/);
  });
});

it("carries any key through an event and through a message that SQS accepts", () => {
  forAnyKey((key) => {
    const encoded = encodeURIComponent(key).replaceAll("%20", "+");
    expect(decodeMessages(JSON.stringify({ Records: [{ s3: { object: { key: encoded } } }] }))).toEqual([
      { type: "job", key },
    ]);
    const body = encodeMessage({ type: "job", key });
    expect(body).toMatch(/^[ -~]+$/);
    expect(decodeMessages(body)).toEqual([{ format: 1, type: "job", key }]);
  });
});
