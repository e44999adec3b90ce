// What `quadrille/cdk` exports.
export { QuadrillePipeline } from "./pipeline.js";
export type { QuadrillePipelineProps } from "./props.js";
