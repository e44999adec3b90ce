import { Cron } from "croner";

const DAYS = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];

export interface BatchSchedule {
  /** As EventBridge Scheduler takes it. */
  readonly expression: string;
  /** The same, as croner takes it. */
  readonly pattern: string;
  readonly timeZone: string;
}

/** Takes cron's five fields, where Sunday is 0 or 7, or EventBridge's six, where it is 1. */
export function parseSchedule(cron: string, timeZone = "UTC"): BatchSchedule {
  const fields = cron
    .trim()
    .replace(/^cron\((.*)\)$/, "$1")
    .split(/\s+/);
  const refuse = (why: string): RangeError => new RangeError(`The schedule "${cron}" cannot be used: ${why}`);
  if (fields.length !== 5 && fields.length !== 6) throw refuse("it needs five cron fields, or EventBridge's six.");
  const [minute, hour, day, month, givenWeekday, year = "*"] = fields;
  const isAny = (field: string): boolean => field === "*" || field === "?";
  if (!isAny(day) && !isAny(givenWeekday)) throw refuse("it may name days of the month or of the week, but not both.");
  try {
    new Intl.DateTimeFormat("en", { timeZone });
  } catch {
    throw refuse(`"${timeZone}" is not a time zone.`);
  }

  const sunday = fields.length === 5 ? 0 : 1;
  const named = (digits: string): string => {
    if (Number(digits) < sunday || Number(digits) > 7) throw refuse(`${digits} is not a day of the week.`);
    return DAYS[(Number(digits) - sunday) % 7];
  };
  // A number after / or # is a step or a count, and no day.
  const weekday = givenWeekday
    .replace(/(?<![/#\d])\d+/g, named)
    // EventBridge's week ends with Saturday.
    .replace(/(\w+)-SUN(?!\/)/gi, "$1-SAT,SUN")
    .replace("SAT-SAT", "SAT");
  const days = isAny(weekday) ? [isAny(day) ? "*" : day, month, "?"] : ["?", month, weekday];
  const pattern = [0, minute, hour, ...days, year].join(" ").replaceAll("?", "*");
  try {
    new Cron(pattern, { timezone: timeZone, sloppyRanges: true });
  } catch (error) {
    throw refuse(`${(error as Error).message.replace(/^CronPattern: /, "")}`);
  }
  return { expression: `cron(${[minute, hour, ...days, year].join(" ")})`, pattern, timeZone };
}
