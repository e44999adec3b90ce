import { counted } from "../../solver/text.js";
import { httpStatusOf, isRefusal, NotVisibleYet } from "../s3-errors.js";

type Kind = "credentials" | "bucket" | "denied" | "network" | "invalid" | "not_found" | "superseded";

/** A failure that the caller can mend. `kind` gives the cause, and the message is one sentence for the user. */
export class PipelineError extends Error {
  override readonly name = "PipelineError";

  constructor(
    readonly kind: Kind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A listing has passed over jobs whose status.json cannot be read, and has given all the others. */
export class UnreadableRecords extends PipelineError {
  constructor(count: number, firstKey: string, cause: unknown) {
    const why = isRefusal(cause) ? `S3 answers ${httpStatusOf(cause)} for ${firstKey}.` : (cause as Error).message;
    super(isRefusal(cause) ? "denied" : "invalid", `${counted(count, "job")} cannot be listed: ${why}`, { cause });
  }
}

const BAD_CREDENTIALS = /^(InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken|InvalidToken|TokenProviderError)/;
const UNREACHABLE = /^(ECONNREFUSED|ECONNRESET|ENOTFOUND|EAI_AGAIN|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|EPIPE)$/;

/** Turns what the SDK throws into a sentence, where the cause is one that the user can mend. */
export function explain(cause: unknown, bucket: string): unknown {
  if (!(cause instanceof Error) || cause instanceof PipelineError) return cause;
  const { name, message, code = "", address, port, hostname } = cause as Error & Record<string, string | undefined>;
  const status = httpStatusOf(cause);
  const as = (kind: Kind, sentence: string): PipelineError => new PipelineError(kind, sentence, { cause });
  if (name === "CredentialsProviderError") {
    return as("credentials", "No AWS credentials were found: set AWS_PROFILE, or AWS_ACCESS_KEY_ID and its secret.");
  }
  if (BAD_CREDENTIALS.test(name)) return as("credentials", `Your AWS credentials are wrong or have expired (${name}).`);
  if (name === "NoSuchBucket" || name === "InvalidBucketName" || /^bucket name/i.test(message)) {
    return as("bucket", `There is no bucket named "${bucket}".`);
  }
  if (cause instanceof NotVisibleYet) return as("network", message);
  if (status === 301) return as("bucket", `The bucket "${bucket}" is in another region: set AWS_REGION.`);
  if (status === 403) return as("denied", `Your AWS credentials do not allow this in the bucket "${bucket}".`);
  if (UNREACHABLE.test(code) || name === "TimeoutError") {
    const where = address ? ` at ${address}:${port}` : hostname ? ` at ${hostname}` : "";
    return as("network", `S3 cannot be reached${where} (${code || name}): check the network and AWS_ENDPOINT_URL.`);
  }
  return cause;
}
