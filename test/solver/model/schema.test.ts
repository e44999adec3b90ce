import { Ajv } from "ajv";
import { expect, test } from "vitest";
import schema from "../../../schema/problem.schema.json" with { type: "json" };
import { toPlain, toProblem } from "../../../solver/model/input.js";
import { MALFORMED, WELL_FORMED } from "./inputs.js";

const validate = new Ajv({ allowUnionTypes: true }).compile(schema);
const accepts = (input) => validate(JSON.parse(JSON.stringify(input)));

test.each(WELL_FORMED)("accepts %s, as given and as written back", (_, input) => {
  expect(accepts(input)).toBe(true);
  expect(accepts(toPlain(toProblem(input)))).toBe(true);
});

test.each(MALFORMED)("refuses what the reader refuses: %s", (_, input) => {
  expect(accepts(input)).toBe(false);
});

test("has the same fields as the reader", () => {
  let listed: string[] = [];
  try {
    toProblem({ unknown: 1 });
  } catch (error) {
    listed = error.message.match(/The fields are (.*)\.$/)[1].split(", ");
  }
  expect(Object.keys(schema.properties).sort()).toEqual(listed.sort());
});
