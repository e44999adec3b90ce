import {
  ChangeMessageVisibilityCommand,
  GetQueueAttributesCommand,
  SendMessageBatchCommand,
  type SendMessageBatchRequestEntry,
  type SQSClient,
} from "@aws-sdk/client-sqs";
import { chunks, mapConcurrently } from "./concurrency.js";
import type { Config, Part } from "./description.js";
import { encodeMessage, type Message } from "./messages.js";

const BATCH_SIZE = 10;
const SEND_TRIES = 5;

export interface SendOptions {
  /** SQS shares a queue's consumers fairly between groups. */
  readonly group?: string;
  readonly delaySeconds?: number;
}

export class Queues {
  constructor(
    private readonly sqs: SQSClient,
    private readonly urls: Config["queueUrls"],
  ) {}

  /** Throws unless every message was accepted. */
  async send(part: Part, messages: readonly Message[], { group, delaySeconds }: SendOptions = {}): Promise<void> {
    const entries = messages.map((message, index) => ({
      Id: String(index),
      MessageBody: encodeMessage(message),
      MessageGroupId: group,
      DelaySeconds: delaySeconds ? Math.ceil(delaySeconds) : undefined,
    }));
    await mapConcurrently([...chunks(entries, BATCH_SIZE)], (batch) => this.sendBatch(part, batch));
  }

  /** Makes a received message come back in this many seconds, unless it is deleted first. */
  async hide(part: Part, receipt: string, seconds: number): Promise<void> {
    const input = { QueueUrl: this.urls[part], ReceiptHandle: receipt, VisibilityTimeout: Math.ceil(seconds) };
    await this.sqs.send(new ChangeMessageVisibilityCommand(input));
  }

  async hasBacklog(part: Part): Promise<boolean> {
    const { Attributes } = await this.sqs.send(
      new GetQueueAttributesCommand({ QueueUrl: this.urls[part], AttributeNames: ["ApproximateNumberOfMessages"] }),
    );
    return Number(Attributes?.ApproximateNumberOfMessages) > 0;
  }

  /** A batch can fail in part and still come back as a success. */
  private async sendBatch(part: Part, batch: SendMessageBatchRequestEntry[]): Promise<void> {
    for (let tries = 1, Entries = batch; ; tries++) {
      const { Failed = [] } = await this.sqs.send(new SendMessageBatchCommand({ QueueUrl: this.urls[part], Entries }));
      if (Failed.length === 0) return;
      if (tries === SEND_TRIES) throw new Error(`The ${part} queue refused a message: ${Failed[0].Code}.`);
      Entries = Entries.filter(({ Id }) => Failed.some((failure) => failure.Id === Id));
      await new Promise((resolve) => setTimeout(resolve, 50 * 2 ** tries));
    }
  }
}
