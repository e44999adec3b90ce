import { Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Architecture, Code, Function as LambdaFunction, RecursiveLoop, Runtime } from "aws-cdk-lib/aws-lambda";
import { SqsEventSource } from "aws-cdk-lib/aws-lambda-event-sources";
import { LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import { type IQueue, Queue, QueueEncryption } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { builtPath } from "../jobs/built.js";
import { MAX_RECEIVES, type PartDescription, visibilitySeconds } from "../jobs/description.js";

/** One part of the pipeline: a queue, and the function that empties it. */
export class QueueFunction extends Construct {
  readonly queue: Queue;
  readonly role: Role;
  readonly function: LambdaFunction;

  constructor(scope: Construct, id: string, description: PartDescription, deadLetters?: IQueue) {
    super(scope, id);
    this.queue = new Queue(this, "Queue", {
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
      retentionPeriod: Duration.days(14),
      visibilityTimeout: Duration.seconds(visibilitySeconds(description)),
      deadLetterQueue: deadLetters && { queue: deadLetters, maxReceiveCount: MAX_RECEIVES },
    });
    const logGroup = new LogGroup(this, "Logs", {
      retention: RetentionDays.ONE_MONTH,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    this.role = new Role(this, "Role", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
    logGroup.grantWrite(this.role);
    this.function = new LambdaFunction(this, "Function", {
      description: `Quadrille: ${id}`,
      code: Code.fromAsset(builtPath("functions")),
      handler: `${description.bundle}.handler`,
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      memorySize: description.memory,
      timeout: Duration.seconds(description.timeoutSeconds),
      role: this.role,
      logGroup,
      // A long solve and a batch run are chains of messages, which Lambda would cut at about sixteen.
      recursiveLoop: RecursiveLoop.ALLOW,
    });
    // One message at a time, so that a slow or deadly job holds up no other.
    const polling = { batchSize: 1, maxConcurrency: description.concurrency, reportBatchItemFailures: true };
    this.function.addEventSource(new SqsEventSource(this.queue, polling));
    Validations.of(this.function).acknowledge({
      id: "AwsSolutions-L1",
      reason: "Node 24 is the newest runtime that the handlers are tested on.",
    });
  }
}
