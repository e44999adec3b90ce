import { summariseBatch } from "../../report/batch.js";

export const row = (name, fields = {}) => ({
  name,
  status: "optimal",
  objective: 1,
  iterations: 5,
  seconds: 0.1,
  cost: 1e-4,
  reason: null,
  link: `${name}/report.html`,
  ...fields,
});

export const failure = (name, status, reason) => row(name, { status, objective: null, reason });

export const summaryOf = (jobs, previous = undefined) =>
  summariseBatch({ id: "now", startedAt: "2026-01-01T02:00:00Z", finishedAt: "2026-01-01T02:05:00Z", jobs, previous });
