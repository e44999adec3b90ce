import { type Handler, lambdaHandler } from "../lambda.js";
import { batchRoute } from "../routes.js";

/** Batch runs, the sweep, and clients' requests to cancel or retry. */
export const handler: Handler = lambdaHandler(batchRoute);
