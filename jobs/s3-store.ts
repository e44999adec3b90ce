import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  type HeadObjectOutput,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3Client,
} from "@aws-sdk/client-s3";
import { decodeKey, isUploadKey } from "./keys.js";
import type { Listing, ObjectInfo, PutOptions, Store, StoredObject, Written } from "./store.js";

const CONTENT_TYPES: Record<string, string> = {
  json: "application/json",
  html: "text/html; charset=utf-8",
  csv: "text/csv; charset=utf-8",
  log: "text/plain; charset=utf-8",
};
const MISSING = [404];
/** A failed condition, a clash with another write in flight, or a key that has gone. */
const LOST_RACE = [412, 409, 404];

export class S3Store implements Store {
  constructor(
    private readonly s3: S3Client,
    private readonly bucket: string,
  ) {}

  async head(key: string): Promise<ObjectInfo | undefined> {
    const found = await unless(MISSING, this.s3.send(new HeadObjectCommand({ Bucket: this.bucket, Key: key })));
    return found && infoOf(found);
  }

  async get(key: string): Promise<StoredObject | undefined> {
    const found = await unless(MISSING, this.s3.send(new GetObjectCommand({ Bucket: this.bucket, Key: key })));
    return found && { ...infoOf(found), body: (await found.Body?.transformToByteArray()) ?? new Uint8Array() };
  }

  async put(key: string, body: Uint8Array | string, options: PutOptions = {}): Promise<Written | undefined> {
    const { expected, metadata } = options;
    const command = new PutObjectCommand({
      Bucket: this.bucket,
      Key: key,
      Body: typeof body === "string" ? Buffer.from(body) : body,
      Metadata: metadata,
      ContentType: isUploadKey(key) ? undefined : CONTENT_TYPES[key.slice(key.lastIndexOf(".") + 1)],
      IfMatch: expected ? `"${expected}"` : undefined,
      IfNoneMatch: expected === null ? "*" : undefined,
    });
    const written = await unless(expected === undefined ? [] : LOST_RACE, this.s3.send(command));
    return written && writtenOf(written);
  }

  async delete(key: string, etag?: string): Promise<void> {
    const command = new DeleteObjectCommand({ Bucket: this.bucket, Key: key, IfMatch: etag && `"${etag}"` });
    await unless(LOST_RACE, this.s3.send(command));
  }

  async list(prefix: string, after?: string): Promise<Listing> {
    const objects = [];
    let token: string | undefined;
    // Among many delete markers S3 may return a page that is empty and yet not the last.
    do {
      const page = await this.s3.send(
        new ListObjectsV2Command({
          Bucket: this.bucket,
          Prefix: prefix,
          StartAfter: after,
          ContinuationToken: token,
          EncodingType: "url",
        }),
      );
      for (const { Key = "", LastModified } of page.Contents ?? []) {
        objects.push({ key: page.EncodingType === "url" ? decodeKey(Key) : Key, modified: Number(LastModified) });
      }
      token = page.IsTruncated ? page.NextContinuationToken : undefined;
    } while (token && objects.length === 0);
    return { objects, more: token !== undefined };
  }
}

function writtenOf({ ETag = "", VersionId }: { ETag?: string; VersionId?: string }): Written {
  return { etag: ETag.replaceAll('"', ""), versionId: VersionId === "null" ? undefined : VersionId };
}

function infoOf(found: HeadObjectOutput): ObjectInfo {
  const { LastModified, ContentLength = 0, Metadata = {} } = found;
  return { ...writtenOf(found), modified: Number(LastModified), bytes: ContentLength, metadata: Metadata };
}

export function httpStatusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } } | undefined)?.$metadata?.httpStatusCode;
}

/** Throttling, a fault of the service or a broken connection: nothing that a job is to blame for. */
export function isTransient(error: unknown): boolean {
  const status = httpStatusOf(error);
  const { name, code = "" } = error as NodeJS.ErrnoException;
  return (
    (status ?? 0) >= 500 || status === 429 || /Timeout|Throttl/.test(name) || /^E(CONN|PIPE|TIMEDOUT|AI_)/.test(code)
  );
}

async function unless<Output>(statuses: number[], request: Promise<Output>): Promise<Output | undefined> {
  try {
    return await request;
  } catch (error) {
    if (statuses.includes(httpStatusOf(error) ?? 0) && (error as Error).name !== "NoSuchBucket") return undefined;
    throw error;
  }
}
