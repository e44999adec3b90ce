import { App, Stack } from "aws-cdk-lib";
import { QuadrillePipeline, type QuadrillePipelineProps } from "quadrille/cdk";

const props: QuadrillePipelineProps = { settings: { timeLimit: 60 } };
const app = new App({ outdir: process.argv[2] });
new QuadrillePipeline(new Stack(app, "Mine"), "Pipeline", props);
console.log(app.synth().getStackByName("Mine").templateFullPath);
