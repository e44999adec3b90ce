import { Cron } from "croner";
import { expect, it } from "vitest";
import { parseSchedule } from "../../jobs/schedule.js";

// 1 January 2030 is a Tuesday.
it.each([
  ["0 2 * * *", "cron(0 2 * * ? *)", "2030-01-01T02:00"],
  ["*/15 * * * *", "cron(*/15 * * * ? *)", "2030-01-01T00:15"],
  ["0 2 * * 0", "cron(0 2 ? * SUN *)", "2030-01-06T02:00"],
  ["0 2 * * 7", "cron(0 2 ? * SUN *)", "2030-01-06T02:00"],
  ["0 2 * * 3-5", "cron(0 2 ? * WED-FRI *)", "2030-01-02T02:00"],
  ["0 2 * * 6-7", "cron(0 2 ? * SAT,SUN *)", "2030-01-05T02:00"],
  ["cron(0 2 ? * 1 *)", "cron(0 2 ? * SUN *)", "2030-01-06T02:00"],
  ["0 2 ? * 3#2 *", "cron(0 2 ? * TUE#2 *)", "2030-01-08T02:00"],
  ["0/20 4 L * ? 2031", "cron(0/20 4 L * ? 2031)", "2031-01-31T04:00"],
])("%s means the same to EventBridge and to the local clock", (cron, expression, next) => {
  const schedule = parseSchedule(cron);
  expect(schedule.expression).toBe(expression);
  const clock = new Cron(schedule.pattern, { timezone: schedule.timeZone, sloppyRanges: true });
  expect(clock.nextRun(new Date("2030-01-01T00:00:01Z"))?.toISOString().slice(0, 16)).toBe(next);
});

it.each([
  ["0 2 * *", "UTC", /five cron fields/],
  ["61 2 * * *", "UTC", /minute/],
  ["0 2 1 * MON", "UTC", /not both/],
  ["0 2 ? * 0 *", "UTC", /0 is not a day/],
  ["0 0 2 * * *", "Mars/Olympus", /not a time zone/],
])("refuses %s in %s", (cron, timeZone, why) => {
  expect(() => parseSchedule(cron, timeZone)).toThrow(why);
});
