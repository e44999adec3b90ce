import { expect, it } from "vitest";
import { readProblem } from "../../../solver/formats/read.js";
import { refusal, rowBounds, valuesAt, variableBounds } from "./support.js";

/** A bar ends a line. */
const file = (text) => text.replaceAll("|", "\n");
const QCQP = file(
  "t|QCQ|maximize|2|1|2|1 1 2|2 1 4|1 costs|0|7|1|1 2 1 6|1|1 2 1|1.79769313486232E+308|" +
    "-1.79769313486232E+308|0|9|0|0|1|2 -1|1.79769313486232E+308|0|0|0|0|0|0|0|1|2 why|0|",
);

it("counts each entry as v/2 times its product, and warns unless the name is the library's", () => {
  const problem = readProblem(QCQP);
  expect(valuesAt(problem, [3, 5])).toEqual([54, 50]);
  expect(problem).toMatchObject({ sense: "maximize", variableNames: ["x1", "why"], rowNames: ["c1"] });
  expect([rowBounds(problem), variableBounds(problem)[1]]).toEqual([[[-Infinity, 9]], [-1, Infinity]]);
  expect(problem.warnings).toEqual([expect.stringContaining("qplib-mirror")]);
  expect(readProblem(QCQP.replace("t", "QPLIB_0001")).warnings).toEqual([]);
  expect(readProblem(QCQP, { qplibMirror: false }).warnings).toEqual([]);
});

it("mirrors entries when told to", () => {
  const problem = readProblem(QCQP, { qplibMirror: true });
  expect([valuesAt(problem, [3, 5]), problem.warnings]).toEqual([[84, 95], []]);
});

it("leaves out the blocks that the type removes, and takes the file's own infinity", () => {
  const problem = readProblem(file("! about|t|LCB|minimize|1|2|0|0|1e6|-1e6|0|5|0|0|0|0|0|0|0"));
  expect([valuesAt(problem, [3]), variableBounds(problem)]).toEqual([[6], [[-Infinity, 5]]]);
});

it.each([
  [QCQP.replace("2 1 4", "3 1 4"), "invalid", 8, /index from 1 to 2, found "3"/],
  [QCQP.replace("2 1 4", "2 1 4,5"), "invalid", 8, /decimal comma/],
  [QCQP.slice(0, QCQP.indexOf("1 costs")), "invalid", 8, /cut off/],
  [`${QCQP}0\n`, "invalid", 35, /the end of the file/],
  [QCQP.replace("QCQ", "QBQ"), "unsupported", 2, /integer/],
  [file("t|LGB|minimize|1|2|0|0|1e6|0|0|5|0|0|1|1 1|0|0|0|0|0|0"), "unsupported", 15, /integer/],
])("refuses case %#", (text, kind, line, message) => {
  expect(refusal(text)).toEqual({ kind, line, message: expect.stringMatching(message) });
});
