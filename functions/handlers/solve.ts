import { bundledWorker, type Handler, lambdaHandler } from "../lambda.js";
import { stageRoute } from "../routes.js";

/** Solves a job on either tier, or takes it as far as one invocation can. */
export const handler: Handler = lambdaHandler(stageRoute(bundledWorker()));
