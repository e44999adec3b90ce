import { MAX_RECEIVES, type Part, type PartDescription, visibilitySeconds } from "../../jobs/description.js";
import { encodeMessage, type Message } from "../../jobs/messages.js";
import type { MessageSource, Received } from "../runner.js";
import { type SqsQueue, SqsStore } from "./fauxqs.js";

const GROUP_ATTRIBUTE = "group";
const REMEMBERED_GROUPS = 1000;

export function queueArn(part: Part): string {
  return `arn:aws:sqs:us-east-1:000000000000:${part}`;
}

interface SqsRequest {
  QueueUrl?: string;
  Entries?: { MessageGroupId?: string; MessageAttributes?: object }[];
}

/** fauxqs drops the group of a message to a standard queue, so it is copied to an attribute. Returns the queue's URL. */
export function keepGroups(body: unknown): string | undefined {
  const { QueueUrl, Entries } = (body ?? {}) as SqsRequest;
  for (const entry of Array.isArray(Entries) ? Entries : []) {
    if (!entry.MessageGroupId) continue;
    const group = { DataType: "String", StringValue: entry.MessageGroupId };
    entry.MessageAttributes = { ...entry.MessageAttributes, [GROUP_ATTRIBUTE]: group };
  }
  return QueueUrl;
}

/** One queue as Lambda's poller sees it, with SQS's fairness between groups. */
export class LocalQueue implements MessageSource {
  readonly url: string;
  private readonly queue: SqsQueue;
  private readonly lastServed = new Map<string, number>();
  private turn = 0;

  constructor(
    private readonly sqs: SqsStore,
    endpoint: string,
    part: Part,
    description: PartDescription,
  ) {
    const redrive = { deadLetterTargetArn: queueArn("dead"), maxReceiveCount: MAX_RECEIVES };
    this.url = `${endpoint}/000000000000/${part}`;
    this.queue = sqs.createQueue(part, this.url, queueArn(part), {
      VisibilityTimeout: String(visibilitySeconds(description)),
      ...(part !== "dead" && { RedrivePolicy: JSON.stringify(redrive) }),
    });
    // fauxqs takes the message at random() × length.
    this.queue.random = () => (this.fairestIndex() + 0.5) / this.queue.messages.length;
  }

  send(message: Message): void {
    this.queue.enqueue(SqsStore.createMessage(encodeMessage(message)));
  }

  async receive(): Promise<Received | undefined> {
    const [message] = this.queue.dequeue(1, undefined, (arn) => this.sqs.getQueueByArn(arn));
    if (!message) return void (await this.queue.waitForMessages(20));
    const { MessageId: id, ReceiptHandle: receipt, Body: body } = message;
    return {
      id,
      receipt,
      body,
      receives: this.queue.inflightMessages.get(receipt)?.message.approximateReceiveCount ?? 1,
    };
  }

  async delete(receipt: string): Promise<void> {
    this.queue.deleteMessage(receipt);
  }

  release(receipt: string, seconds: number): void {
    this.queue.changeVisibility(receipt, seconds);
  }

  /** The oldest message of the group that has waited longest for a turn. */
  private fairestIndex(): number {
    const { messages } = this.queue;
    let best = { index: 0, group: "", served: Infinity };
    let previous: string | undefined;
    for (let index = 0; index < messages.length && best.served > 0; index++) {
      const group = messages[index].messageAttributes[GROUP_ATTRIBUTE]?.StringValue ?? "";
      if (group === previous) continue;
      previous = group;
      const served = this.lastServed.get(group) ?? 0;
      if (served < best.served) best = { index, group, served };
    }
    if (this.lastServed.size > REMEMBERED_GROUPS) this.lastServed.clear();
    this.lastServed.set(best.group, ++this.turn);
    return best.index;
  }
}
