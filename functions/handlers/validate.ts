import { bundledWorker, type Handler, lambdaHandler } from "../lambda.js";
import { stageRoute } from "../routes.js";

/** Reads an upload and checks that it is convex, then rejects it or queues it for the tier that it needs. */
export const handler: Handler = lambdaHandler(stageRoute(bundledWorker()));
