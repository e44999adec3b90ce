import { expect, test } from "vitest";
import { resolveSettings, settingsFromText, settingsToText } from "../../../solver/model/settings.js";

test("what is left out, undefined or an infinite limit takes its default", () => {
  const defaults = { tolerance: 1e-8, maxIterations: 1000, threads: 1, convexityTolerance: 1e-5 };
  expect(resolveSettings()).toStrictEqual(defaults);
  expect(resolveSettings({ tolerance: undefined, timeLimit: Infinity })).toStrictEqual(defaults);
  expect(resolveSettings({ timeLimit: 0, threads: 2 })).toStrictEqual({ ...defaults, timeLimit: 0, threads: 2 });
});

test.each([
  ["tolerance", 0],
  ["tolerance", 1],
  ["tolerance", "1e-6"],
  ["tolerance", Number.NaN],
  ["absoluteTolerance", -1],
  ["timeLimit", -1],
  ["timeLimit", null],
  ["maxIterations", 1.5],
  ["threads", 0],
  ["convexityTolerance", 1],
  ["memoryLimit", 0],
])("%s of %s is refused by name", (name, value) => {
  expect(() => resolveSettings({ [name]: value })).toThrow(new RegExp(`^${name} must be`));
});

test("a misspelt setting is refused", () => {
  expect(() => resolveSettings({ tol: 1e-6 })).toThrow('Unknown field "tol" in settings');
});

test("text takes any spelling of a name, and passes over other keys", () => {
  const text = { "Time-Limit": " 1.5 ", max_iterations: "20", absoluteTolerance: "1E-9", mtime: "yesterday" };
  expect(settingsFromText(text)).toStrictEqual({ timeLimit: 1.5, maxIterations: 20, absoluteTolerance: 1e-9 });
});

test.each(["", "1,5", "0x10", "10s", "1e999", "-1"])("the text %j is no time limit", (written) => {
  expect(() => settingsFromText({ "time-limit": written })).toThrow(/^time-limit must be a number of seconds/);
});

test("settings survive the trip through text, with no defaults added", () => {
  const settings = { tolerance: 1e-7 / 3, timeLimit: 60 };
  expect(Object.keys(settingsToText({ ...settings, memoryLimit: Infinity }))).toEqual(["tolerance", "time-limit"]);
  expect(settingsFromText(settingsToText(settings))).toStrictEqual(settings);
});
