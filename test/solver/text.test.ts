import { expect, test } from "vitest";
import { counted, formatNumber, formatSeconds, printable, quoted, scientific } from "../../solver/text.js";

test("control characters and reordering marks are spelt out, and other scripts are kept", () => {
  expect(printable("a\n\u001b\u009b\u202e")).toBe("a\\u000a\\u001b\\u009b\\u202e");
  expect(printable("é 変数 😀")).toBe("é 変数 😀");
});

test("numbers and times are short at any size", () => {
  const numbers = [-0, 0.1 + 0.2, -1e-12, 123456789012].map((value) => formatNumber(value));
  expect(numbers).toEqual(["0", "0.3", "-1e-12", "1.23456789e+11"]);
  expect([0.00123, 0.9996, 119.7, 7260].map(formatSeconds)).toEqual(["1.2 ms", "1.00 s", "2 min 0 s", "2 h 1 min"]);
  expect([999, 1000, 1234567].map((count) => counted(count))).toEqual(["999", "1,000", "1,234,567"]);
  expect([0, -2e-9, 3e10, 1e-300].map((value) => scientific(value, 1))).toEqual([
    "0.0e+00",
    "-2.0e-09",
    "3.0e+10",
    "1.0e-300",
  ]);
});

test("a quotation is cut short, and holds no control character", () => {
  expect(quoted('a"\n\u009bcdef', 5)).toBe('"a\\"\\n?c…"');
});
