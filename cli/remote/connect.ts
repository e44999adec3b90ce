import { PipelineClient } from "../../jobs/client.js";
import { CommandError } from "../errors.js";

// The SDK is pinned to a release that supports Node 20, so its notice about later ones gives a user nothing to do.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";

/** The bucket of `quadrille local`. */
const LOCAL_BUCKET = "quadrille";

export interface BucketFlags {
  readonly bucket?: string;
  readonly json?: boolean;
}

/** On AWS itself there is no default: a bucket of that name would be a stranger's. */
export function bucketOf({ bucket }: BucketFlags): string {
  if (bucket) return bucket.replace(/^s3:\/\//, "").replace(/\/$/, "");
  const endpoint = process.env.AWS_ENDPOINT_URL_S3 ?? process.env.AWS_ENDPOINT_URL ?? "";
  if (/^https?:\/\/(127\.0\.0\.1|localhost)(:|\/|$)/.test(endpoint)) return LOCAL_BUCKET;
  throw new CommandError("Name the pipeline's bucket with --bucket or QUADRILLE_BUCKET.");
}

export function connect(flags: BucketFlags): PipelineClient {
  return new PipelineClient({ bucket: bucketOf(flags) });
}
