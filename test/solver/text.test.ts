import { expect, test } from "vitest";
import { formatNumber, formatSeconds, printable, quoted } from "../../solver/text.js";

test("control characters and reordering marks are spelt out, and other scripts are kept", () => {
  expect(printable("a\n\u001b\u009b\u202e")).toBe("a\\u000a\\u001b\\u009b\\u202e");
  expect(printable("é 変数 😀")).toBe("é 変数 😀");
});

test("numbers and times are short at any size", () => {
  const numbers = [-0, 0.1 + 0.2, -1e-12, 123456789012].map((value) => formatNumber(value));
  expect(numbers).toEqual(["0", "0.3", "-1e-12", "1.23456789e+11"]);
  expect([0.00123, 0.9996, 119.7, 7260].map(formatSeconds)).toEqual(["1.2 ms", "1.00 s", "2 min 0 s", "2 h 1 min"]);
});

test("a quotation is cut short, and holds no control character", () => {
  expect(quoted('a"\n\u009bcdef', 5)).toBe('"a\\"\\n?c…"');
});
