import { App } from "aws-cdk-lib";
import { addStack } from "./stack.js";

addStack(new App());
