/** US dollars: list prices for arm64 Lambda, S3 Standard and standard SQS in us-east-1, with no free tier. */
const PRICE = { gigabyteSecond: 0.0000133334, invocation: 0.2e-6, write: 5e-6, read: 0.4e-6, queue: 0.4e-6 };

/** What a job used, over all of its invocations. */
interface Usage {
  readonly gigabyteSeconds: number;
  readonly invocations: number;
  /** S3 PUT and LIST requests. */
  readonly writes: number;
  /** S3 GET and HEAD requests. */
  readonly reads: number;
  readonly queueRequests: number;
}

/** A job that is validated and solved at the first attempt. */
const USUAL_REQUESTS = { invocations: 2, writes: 7, reads: 7, queueRequests: 5 };

/** US dollars for compute and requests. Storage and logs are left out. Counts not given are those of a usual job. */
export function estimateCost(usage: Pick<Usage, "gigabyteSeconds"> & Partial<Usage>): number {
  const { gigabyteSeconds, invocations, writes, reads, queueRequests } = { ...USUAL_REQUESTS, ...usage };
  return (
    gigabyteSeconds * PRICE.gigabyteSecond +
    invocations * PRICE.invocation +
    writes * PRICE.write +
    reads * PRICE.read +
    queueRequests * PRICE.queue
  );
}

/** Shows two digits of a fraction of a cent. */
export function formatDollars(dollars: number): string {
  const decimals = dollars > 0 ? 1 - Math.floor(Math.log10(dollars)) : 2;
  return `$${dollars.toFixed(Math.min(8, Math.max(2, decimals)))}`;
}
