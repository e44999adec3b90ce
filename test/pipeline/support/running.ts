import { pathToFileURL } from "node:url";
import { S3Client } from "@aws-sdk/client-s3";
import { builtPath } from "../../../jobs/built.js";
import { PipelineClient } from "../../../jobs/client.js";
import { S3Store } from "../../../jobs/s3-store.js";
import { textOf } from "../../../jobs/store.js";
import type { start } from "../../../local/pipeline.js";

export const LOCAL_BUNDLE = pathToFileURL(builtPath("local", "pipeline.mjs")).href;

export function clientOptions(endpoint: string) {
  return { endpoint, region: "us-east-1", credentials: { accessKeyId: "test", secretAccessKey: "test" } };
}

export function connect(endpoint: string, bucket = "quadrille") {
  const s3 = new S3Client({ ...clientOptions(endpoint), forcePathStyle: true });
  const store = new S3Store(s3, bucket);
  const text = async (key: string) => {
    const file = await store.get(key);
    return file && textOf(file.body);
  };
  const json = async (key: string) => JSON.parse((await text(key)) ?? "null");
  return { s3, store, text, json, bucket, endpoint, client: new PipelineClient({ bucket, s3 }) };
}

/** The local pipeline from its bundle, with the bundled handlers. */
export async function runLocal(options: Parameters<typeof start>[0] = {}) {
  const bundle: { start: typeof start } = await import(LOCAL_BUNDLE);
  const pipeline = await bundle.start(options);
  return { ...pipeline, ...connect(pipeline.endpoint) };
}

export type Running = ReturnType<typeof connect> & { stop(): Promise<void> };

export async function eventually<Found>(
  look: () => Promise<Found> | Found,
  seconds = 100,
): Promise<NonNullable<Found>> {
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; ) {
    const found = await look();
    if (found) return found;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`Still waiting for ${look}`);
}
