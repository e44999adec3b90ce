import { Duration, TimeZone } from "aws-cdk-lib";
import { ContextAttribute, Schedule, ScheduleExpression, ScheduleTargetInput } from "aws-cdk-lib/aws-scheduler";
import { SqsSendMessage } from "aws-cdk-lib/aws-scheduler-targets";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { SWEEP_MINUTES, THOROUGH_SWEEP_MINUTES } from "../jobs/description.js";
import { encodeMessage, type Message } from "../jobs/messages.js";
import { parseSchedule } from "../jobs/schedule.js";
import type { QuadrillePipelineProps } from "./props.js";

const NIGHTLY = "0 2 * * *";

export function addSchedules(
  scope: Construct,
  queues: { readonly batch: IQueue; readonly dead: IQueue },
  { schedule: cron = NIGHTLY, timeZone }: QuadrillePipelineProps,
): void {
  function add(id: string, schedule: ScheduleExpression, message: Message): void {
    const input = ScheduleTargetInput.fromObject(JSON.parse(encodeMessage(message)));
    const target = new SqsSendMessage(queues.batch, {
      input,
      deadLetterQueue: queues.dead,
      maxEventAge: Duration.hours(6),
    });
    new Schedule(scope, id, { schedule, target });
  }
  const every = (minutes: number): ScheduleExpression => ScheduleExpression.rate(Duration.minutes(minutes));
  add("Sweep", every(SWEEP_MINUTES), { type: "sweep", thorough: false });
  add("ThoroughSweep", every(THOROUGH_SWEEP_MINUTES), { type: "sweep", thorough: true });
  if (cron === false) return;
  const parsed = parseSchedule(cron, timeZone);
  // The time names the run, so a message that is delivered twice starts one.
  add("Runs", ScheduleExpression.expression(parsed.expression, TimeZone.of(parsed.timeZone)), {
    type: "schedule",
    time: ContextAttribute.scheduledTime,
  });
}
