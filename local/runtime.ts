// The process of one function: what Lambda's runtime does, over the channel to the runner.
import { randomUUID } from "node:crypto";
import { pathToFileURL } from "node:url";
import type { Context } from "aws-lambda";
import type { Handler } from "../functions/lambda.js";
import type { Invocation, Reply } from "./instance.js";

const reply = (message: Reply): unknown => process.send?.(message);

// Nothing may outlive the runner, even one that was killed.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
// A terminal sends Ctrl-C to every process, but stopping is the runner's business.
process.on("SIGINT", () => {});

const { handler } = (await import(pathToFileURL(process.argv[2]).href)) as { handler: Handler };

process.on("message", async ({ event, deadline }: Invocation) => {
  const context: Partial<Context> = {
    awsRequestId: randomUUID(),
    functionName: process.env.AWS_LAMBDA_FUNCTION_NAME,
    memoryLimitInMB: process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE,
    getRemainingTimeInMillis: () => deadline - Date.now(),
  };
  try {
    reply({ response: await handler(event, context as Context), residentBytes: process.memoryUsage.rss() });
  } catch (error) {
    reply({ error: String(error) });
  }
});
reply({});
