import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { summaryToCsv } from "../../report/batch.js";
import { estimateCost, formatDollars } from "../../report/cost.js";
import { renderSummaryPage } from "../../report/summary-page.js";
import { failure, row, summaryOf } from "./rows.js";

test("a summary counts, adds up, and puts failures first", () => {
  const summary = summaryOf([row("b"), failure("z", "unknown", "Slow."), row("a"), failure("y", "failed", "Died.")]);
  expect(summary.jobs.map(({ name }) => name)).toEqual(["y", "z", "a", "b"]);
  expect(summary.counts).toMatchObject({ optimal: 2, unknown: 1, failed: 1, rejected: 0 });
  expect(summary.cost).toBeCloseTo(4e-4, 12);
});

test("a change is a new status, or an objective that has moved by more than a millionth", () => {
  const before = [row("noise"), row("moved"), row("tiny", { objective: 1e-9 }), row("broke"), row("gone")];
  const { changes } = summaryOf(
    [
      row("noise", { objective: 1 + 1e-8 }),
      row("moved", { objective: 1.001 }),
      row("tiny", { objective: 2e-9 }),
      failure("broke", "rejected", "Bad."),
      row("new"),
    ],
    { id: "before", jobs: before },
  );
  expect(changes.changed.map(({ name }) => name)).toEqual(["broke", "moved", "tiny"]);
  expect(changes).toMatchObject({ since: "before", unchanged: 1, added: 1, absent: 1 });
});

test("names never become formulas in summary.csv, and negative numbers stay numbers", () => {
  const names = ["+1", "-1", '=HYPERLINK("x","y")', "@sum"];
  const rows = parse(summaryToCsv(summaryOf(names.map((name) => row(name, { objective: -2.5 })))), { columns: true });
  expect(rows).toMatchObject(names.map((name) => ({ name: `'${name}`, objective: "-2.5" })));
});

test("many failures of one kind do not hide one of another", () => {
  const alike = Array.from({ length: 500 }, (_, k) => failure(`alike-${k}`, "failed", "Out of memory."));
  const varied = Array.from({ length: 500 }, (_, k) => failure(`varied-${k}`, "rejected", `Line ${k} is wrong.`));
  const page = renderSummaryPage(summaryOf([...alike, ...varied, failure("lone", "primal_infeasible", "No room.")]));
  const [failures] = page.match(/<h2>Needs a look.*?<\/section>/s);
  for (const text of ["and 497 more", "No room.", "490 more jobs"]) expect(failures).toContain(text);
});

test("an empty run has a page", () => {
  expect(renderSummaryPage(summaryOf([]))).toContain("There was nothing to solve.");
});

test("cost is compute and requests at list prices", () => {
  const usage = { gigabyteSeconds: 75_000, invocations: 1e6, writes: 1000, reads: 1000, queueRequests: 1e6 };
  expect(estimateCost(usage)).toBeCloseTo(1 + 0.2 + 0.005 + 0.0004 + 0.4, 4);
  expect([0, 4.04e-5, 0.25, 1234.5].map(formatDollars)).toEqual(["$0.00", "$0.000040", "$0.25", "$1234.50"]);
});
