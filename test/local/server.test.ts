import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { paginateListObjectsV2 } from "@aws-sdk/client-s3";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { compareKeys } from "../../jobs/keys.js";
import { eventually, runLocal } from "../pipeline/support/running.js";

let local: Awaited<ReturnType<typeof runLocal>>;
const dataDir = mkdtempSync(join(tmpdir(), "quadrille-test-"));
beforeAll(async () => {
  local = await runLocal({ dataDir });
});
afterAll(async () => {
  await local.stop();
  rmSync(dataDir, { recursive: true });
});

function status(method: string, path: string, headers = {}, body = "") {
  return new Promise((resolve, reject) => {
    const sent = request(`${local.endpoint}/quadrille/${path}`, { method, headers }, (reply) =>
      resolve(reply.resume().statusCode),
    );
    sent.on("error", reject).end(body);
  });
}

it("serves programs on this machine, and no web page", async () => {
  expect(local.endpoint).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await status("GET", "")).toBe(200);
  expect(await status("GET", "", { origin: "https://example.com" })).toBe(403);
  expect(await status("OPTIONS", "a", { origin: "https://example.com", "access-control-request-method": "PUT" })).toBe(
    403,
  );
  expect(await status("GET", "", { host: "quadrille.example.com" })).toBe(403);
});

it("lets one of twenty conditional writes win, and deletes on a condition", async () => {
  const { store } = local;
  const writes = await Promise.all(Array.from({ length: 20 }, (_, k) => store.put("race", `${k}`, { expected: null })));
  const winners = writes.filter((write) => write !== undefined);
  expect(winners).toHaveLength(1);
  await store.delete("race", "0123");
  expect(await store.head("race")).toMatchObject(winners[0]);
  await store.delete("race", winners[0].etag);
  expect(await store.head("race")).toBeUndefined();
});

it("gives the same bytes a new version", async () => {
  const [first, second] = [await local.store.put("same", "x"), await local.store.put("same", "x")];
  expect(second?.etag).toBe(first?.etag);
  expect(second?.versionId).not.toBe(first?.versionId);
});

it.each([undefined, "/"])("pages through keys in S3's order, with the delimiter %s", async (Delimiter) => {
  const names = ["a", "B", "_", "a/1", "a/2", "a.b", "b/1", "c/1", "é", "\uffee", "😀", "Z", "z"];
  for (const name of names) await local.store.put(`list/${name}`, "");
  const listed: (string | undefined)[] = [];
  const input = { Bucket: "quadrille", Prefix: "list/", Delimiter };
  for await (const { Contents = [], CommonPrefixes = [] } of paginateListObjectsV2(
    { client: local.s3, pageSize: 2 },
    input,
  )) {
    const page = [...Contents.map(({ Key }) => Key), ...CommonPrefixes.map(({ Prefix }) => Prefix)] as string[];
    listed.push(...page.sort(compareKeys));
  }
  const expected = new Set(names.map((name) => `list/${Delimiter ? name.replace(/\/.*/, "/") : name}`));
  expect(listed).toEqual([...expected].sort(compareKeys));
});

it("takes curl's upload as it is, and refuses what it cannot do", async () => {
  expect(await status("PUT", "form", { "content-type": "application/x-www-form-urlencoded" }, "a + b = c")).toBe(200);
  expect(await status("PUT", "form?tagging", { "content-type": "text/xml" }, "<Tagging/>")).toBe(501);
  expect(await local.text("form")).toBe("a + b = c");
  expect(await status("PUT", "k".repeat(1025))).toBe(400);
});

it("keeps any key, inside its folder, over a restart", async () => {
  const keys = ["../../../outside", "x".repeat(1024), "a", "a/", "A"];
  const metadata = { note: "n".repeat(6000) };
  for (const key of keys) await local.store.put(key, key.repeat(key === "a" ? 12 * 2 ** 20 : 1), { metadata });
  const before = await Promise.all(keys.map((key) => local.store.head(key)));
  await local.stop();
  local = await runLocal({ dataDir });
  expect(await Promise.all(keys.map((key) => local.store.head(key)))).toEqual(before);
  expect(await local.text(keys[0])).toBe(keys[0]);
  expect(readdirSync(dataDir)).toEqual(["objects"]);
});

it("starts a run on its schedule, in its time zone", async () => {
  vi.useFakeTimers({ now: new Date("2030-07-01T00:29:57Z"), toFake: ["Date"], shouldAdvanceTime: true });
  const scheduled = await runLocal({ schedule: "30 2 * * *", timeZone: "Europe/Paris" });
  try {
    const summary = async () =>
      (await scheduled.store.list("batches/")).objects.find(({ key }) => key.endsWith(".json"));
    expect((await eventually(summary)).key).toMatch(/^batches\/2030-07-01T00-30-\d\dZ-scheduled\/summary.json$/);
  } finally {
    vi.useRealTimers();
    await scheduled.stop();
  }
});

it("refuses bad options, and a port that is taken", async () => {
  await expect(runLocal({ schedule: "nightly" })).rejects.toThrow(/five cron fields/);
  await expect(runLocal({ memory: { small: 4000, large: 2000 } })).rejects.toThrow(/more memory/);
  await expect(runLocal({ port: Number(new URL(local.endpoint).port) })).rejects.toMatchObject({ code: "EADDRINUSE" });
});
