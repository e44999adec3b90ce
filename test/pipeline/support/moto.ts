// The bundled handlers against moto: a second opinion on what S3 and SQS do.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import {
  CreateBucketCommand,
  PutBucketNotificationConfigurationCommand,
  PutBucketVersioningCommand,
} from "@aws-sdk/client-s3";
import { CreateQueueCommand, DeleteMessageCommand, ReceiveMessageCommand, SQSClient } from "@aws-sdk/client-sqs";
import { type Config, NOTIFICATIONS, PART_NAMES, PARTS, tierMemory } from "../../../jobs/description.js";
import { type MessageSource, Runner } from "../../../local/runner.js";
import { clientOptions, connect, eventually, type Running } from "./running.js";

export const hasMoto = spawnSync("python3", ["-c", "import moto.server"]).status === 0;

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

function sourceOf(sqs: SQSClient, QueueUrl: string): MessageSource {
  return {
    async receive() {
      const input = { QueueUrl, WaitTimeSeconds: 2, MessageSystemAttributeNames: ["All" as const] };
      const message = (await sqs.send(new ReceiveMessageCommand(input)).catch(() => undefined))?.Messages?.[0];
      if (!message) return undefined;
      const { MessageId: id = "", ReceiptHandle: receipt = "", Body: body = "" } = message;
      return { id, receipt, body, receives: Number(message.Attributes?.ApproximateReceiveCount) };
    },
    async delete(ReceiptHandle) {
      await sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle })).catch(() => {});
    },
  };
}

export async function runOnMoto(): Promise<Running> {
  const port = await freePort();
  const endpoint = `http://127.0.0.1:${port}`;
  const moto = spawn("python3", ["-m", "moto.server", "-H", "127.0.0.1", "-p", String(port)], { stdio: "ignore" });
  const connection = connect(endpoint);
  const { s3, bucket: Bucket } = connection;
  await eventually(() => s3.send(new CreateBucketCommand({ Bucket })).catch(() => undefined));
  await s3.send(new PutBucketVersioningCommand({ Bucket, VersioningConfiguration: { Status: "Enabled" } }));

  const sqs = new SQSClient({ ...clientOptions(endpoint), useQueueUrlAsEndpoint: false });
  const queueUrls = {} as Record<string, string>;
  for (const QueueName of PART_NAMES) {
    queueUrls[QueueName] = (await sqs.send(new CreateQueueCommand({ QueueName }))).QueueUrl ?? "";
  }
  const QueueConfigurations = NOTIFICATIONS.map(({ prefix, part }) => ({
    QueueArn: `arn:aws:sqs:us-east-1:123456789012:${part}`,
    Events: ["s3:ObjectCreated:*" as const],
    Filter: { Key: { FilterRules: [{ Name: "prefix" as const, Value: prefix }] } },
  }));
  const NotificationConfiguration = { QueueConfigurations };
  await s3.send(new PutBucketNotificationConfigurationCommand({ Bucket, NotificationConfiguration }));

  const runners = PART_NAMES.map((part) => {
    const config = { part, bucket: Bucket, queueUrls, memory: tierMemory(), settings: {} } as Config;
    const description = { ...PARTS[part], concurrency: 1 };
    return new Runner({ config, description, source: sourceOf(sqs, queueUrls[part]), endpoint, onEvent() {} });
  });
  const stop = async () => {
    await Promise.all(runners.map((runner) => runner.stop()));
    moto.kill("SIGKILL");
  };
  return { ...connection, stop };
}
