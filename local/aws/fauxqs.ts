// The parts of fauxqs that its package does not export. Its version is pinned for their sake.
export { buildApp } from "fauxqs";
export { S3Error } from "../../node_modules/fauxqs/dist/common/errors.js";
export { unescapeXml } from "../../node_modules/fauxqs/dist/common/xml.js";
export { checkConditionalWrite } from "../../node_modules/fauxqs/dist/s3/conditionalWrites.js";
export type { S3PersistenceProvider } from "../../node_modules/fauxqs/dist/s3/s3Persistence.js";
export { S3Store } from "../../node_modules/fauxqs/dist/s3/s3Store.js";
export type { S3Object } from "../../node_modules/fauxqs/dist/s3/s3Types.js";
export { SnsStore } from "../../node_modules/fauxqs/dist/sns/snsStore.js";
export { type SqsQueue, SqsStore } from "../../node_modules/fauxqs/dist/sqs/sqsStore.js";
