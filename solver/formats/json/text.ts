import { Output } from "../text/output.js";

function isNested(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** `opening` is the indent and the key, and `closing` the comma. */
function layOut(output: Output, value: unknown, indent: string, opening: string, closing: string): void {
  const inner = `${indent}  `;
  const comma = (k: number, count: number): string => (k + 1 < count ? "," : "");
  if (!isNested(value) || (Array.isArray(value) && !isNested(value[0]))) {
    output.line(opening + JSON.stringify(value) + closing);
  } else if (Array.isArray(value)) {
    output.line(`${opening}[`);
    for (const [k, item] of value.entries()) output.line(inner + JSON.stringify(item) + comma(k, value.length));
    output.line(`${indent}]${closing}`);
  } else {
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    output.line(`${opening}{`);
    for (const [k, [key, field]] of fields.entries()) {
      layOut(output, field, inner, `${inner}${JSON.stringify(key)}: `, comma(k, fields.length));
    }
    output.line(`${indent}}${closing}`);
  }
}

/** JSON that is both short and easy to look through: a line for each field, each vector and each item of a list. */
export function jsonBytes(document: object): Buffer {
  const output = new Output();
  layOut(output, document, "", "", "");
  return output.bytes();
}
