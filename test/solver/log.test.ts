import { expect, test } from "vitest";
import { formatNumber, formatSeconds, logIteration, logSummary, printable } from "../../solver/log.js";
import { ProblemError } from "../../solver/model/errors.js";
import { DEFAULT_SETTINGS } from "../../solver/model/settings.js";
import { emptySolution, rejectedSolution } from "../../solver/model/solution.js";

test("control characters and reordering marks are spelt out, and other scripts are kept", () => {
  expect(printable("a\n\u001b\u009b\u202e")).toBe("a\\u000a\\u001b\\u009b\\u202e");
  expect(printable("é 変数 😀")).toBe("é 変数 😀");
});

test("numbers and times are short at any size", () => {
  const numbers = [-0, 0.1 + 0.2, -1e-12, 123456789012].map((value) => formatNumber(value));
  expect(numbers).toEqual(["0", "0.3", "-1e-12", "1.23456789e+11"]);
  expect([0.00123, 0.9996, 119.7, 7260].map(formatSeconds)).toEqual(["1.2 ms", "1.00 s", "2 min 0 s", "2 h 1 min"]);
});

test("iteration lines keep their width whatever the figures", () => {
  const lines = [0, 1e-300, 1e300, Number.NaN, Infinity].map((size, k) => {
    const figures = { objective: -size, dualObjective: size, primal: size, dual: size, gap: size };
    return logIteration({ iteration: 249 * k, route: "plain", step: 1, seconds: 30 ** k, ...figures });
  });
  expect(new Set(lines.map(({ length }) => length)).size).toBe(1);
});

test("a user's text cannot forge a line of the log", () => {
  const error = new ProblemError("invalid", "Bad name.\nStatus      optimal", { line: 3 });
  const log = logSummary(rejectedSolution(error, DEFAULT_SETTINGS));
  expect(log.match(/^Status.*/gm)).toEqual(["Status      rejected (invalid)"]);
  expect(log).toContain("Line 3: Bad name.");
});

test("an unproven objective is not called the objective", () => {
  const log = logSummary({ ...emptySolution("unknown", DEFAULT_SETTINGS), reason: "time_limit", objective: 4 });
  expect(log).toMatch(/The time limit was reached.*\nBest point +4\n/);
});
