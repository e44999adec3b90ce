function isNested(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function layOut(value: unknown, indent: string): string {
  if (!isNested(value)) return JSON.stringify(value);
  const inner = `${indent}  `;
  if (Array.isArray(value)) {
    if (!isNested(value[0])) return JSON.stringify(value);
    return `[\n${value.map((item) => inner + JSON.stringify(item)).join(",\n")}\n${indent}]`;
  }
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  const lines = fields.map(([key, field]) => `${inner}${JSON.stringify(key)}: ${layOut(field, inner)}`);
  return lines.length === 0 ? "{}" : `{\n${lines.join(",\n")}\n${indent}}`;
}

/** JSON that is both short and easy to look through: a line for each field, each vector and each item of a list. */
export function jsonText(document: object): string {
  return `${layOut(document, "")}\n`;
}
