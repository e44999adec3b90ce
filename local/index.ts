import { pathToFileURL } from "node:url";
import { builtPath } from "../jobs/built.js";
import type { LocalOptions, LocalPipeline } from "./options.js";

export type { LocalEvent, LocalOptions, LocalPipeline } from "./options.js";

/** Runs the whole pipeline on 127.0.0.1. It is loaded from its bundle, since fauxqs as published needs Node 22. */
export async function startLocalPipeline(options: LocalOptions = {}): Promise<LocalPipeline> {
  const bundle = pathToFileURL(builtPath("local", "pipeline.mjs")).href;
  const { start } = (await import(bundle)) as { start(options: LocalOptions): Promise<LocalPipeline> };
  return start(options);
}
