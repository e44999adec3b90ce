import { type Handler, lambdaHandler } from "../lambda.js";
import { deadLetterRoute } from "../routes.js";

export const handler: Handler = lambdaHandler(deadLetterRoute);
