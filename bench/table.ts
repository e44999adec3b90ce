/** A Markdown table, padded so that it also reads in a terminal. */
export function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const widths = header.map((title, k) => Math.max(3, title.length, ...rows.map((row) => String(row[k]).length)));
  const line = (cells: readonly (string | number)[]): string =>
    `| ${cells.map((cell, k) => String(cell).padEnd(widths[k])).join(" | ")} |`;
  return [line(header), line(widths.map((width) => "-".repeat(width))), ...rows.map(line)].join("\n");
}

export function commaList(text: string): string[] {
  return text.split(",").map((item) => item.trim());
}
