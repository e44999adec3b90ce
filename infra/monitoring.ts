import { Duration } from "aws-cdk-lib";
import {
  Alarm,
  AlarmStatusWidget,
  Dashboard,
  GraphWidget,
  type IMetric,
  Metric,
  TreatMissingData,
} from "aws-cdk-lib/aws-cloudwatch";
import { Construct } from "constructs";
import { METRICS_NAMESPACE, PART_NAMES, type Part } from "../jobs/description.js";
import type { Note } from "../jobs/services.js";
import type { QuadrillePipelineProps } from "./props.js";
import type { QueueFunction } from "./queue-function.js";

export class Monitoring extends Construct {
  readonly alarms: Alarm[];
  readonly dashboard: Dashboard;

  constructor(scope: Construct, parts: Record<Part, QueueFunction>, bucketName: string, props: QuadrillePipelineProps) {
    super(scope, "Monitoring");
    const { maxQueueAge = Duration.hours(6), runbookUrl = "node_modules/quadrille/docs/runbook.md" } = props;
    const count = (metricName: NonNullable<Note["metric"]>): Metric =>
      new Metric({
        namespace: METRICS_NAMESPACE,
        metricName,
        dimensionsMap: { service: bucketName },
        statistic: "Sum",
      });
    const alarm = (id: string, metric: IMetric, threshold: number, what: string, section: string): Alarm =>
      new Alarm(this, id, {
        metric,
        threshold,
        evaluationPeriods: 1,
        treatMissingData: TreatMissingData.NOT_BREACHING,
        alarmDescription: `${what} Runbook: ${runbookUrl}#${section}`,
      });

    // A function empties the dead-letter queue at once, so its depth would show nothing.
    const deadLetters = parts.dead.queue.metricNumberOfMessagesReceived();
    this.alarms = [
      alarm("DeadLetters", deadLetters, 1, "A message kept failing.", "dead-letters"),
      alarm("FailedJobs", count("Failed"), 1, "Every attempt at a job crashed.", "failed-jobs"),
      ...PART_NAMES.map((part) => {
        const age = parts[part].queue.metricApproximateAgeOfOldestMessage();
        return alarm(`${part}QueueAge`, age, maxQueueAge.toSeconds(), `The ${part} queue is behind.`, "queue-age");
      }),
    ];

    const graph = (title: string, left: IMetric[]): GraphWidget => new GraphWidget({ title, left, width: 8 });
    const byPart = (title: string, metric: (part: QueueFunction) => Metric): GraphWidget =>
      graph(
        title,
        PART_NAMES.map((label) => metric(parts[label]).with({ label })),
      );
    this.dashboard = new Dashboard(this, "Dashboard", {
      widgets: [
        [new AlarmStatusWidget({ title: "Alarms", alarms: this.alarms, width: 24 })],
        [
          graph("Jobs ended", (["Proven", "Unproven", "Rejected", "Failed"] as const).map(count)),
          byPart("Messages waiting", ({ queue }) => queue.metricApproximateNumberOfMessagesVisible()),
          byPart("Longest wait", ({ queue }) => queue.metricApproximateAgeOfOldestMessage()),
        ],
        [
          graph("Attempts that crashed, and jobs that the sweep queued", [count("Crashed"), count("Revived")]),
          byPart("Longest invocation", (part) => part.function.metricDuration({ statistic: "Maximum" })),
          byPart("Throttles", (part) => part.function.metricThrottles()),
        ],
      ],
    });
  }
}
