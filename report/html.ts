import { printable } from "../solver/text.js";

export const LONGEST_SENTENCE = 2000;

/** Markup that is safe to emit. Everything else that reaches a template is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

/** All but printable ASCII with no meaning in markup. Most text has none of it. */
const SPECIAL = /[^ !#-%(-;=?-~]/;

function escaped(text: string): string {
  if (!SPECIAL.test(text)) return text;
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function render(content: Content): string {
  if (typeof content === "string") return escaped(content);
  if (typeof content === "number") return String(content);
  if (content instanceof Html) return content.markup;
  let markup = "";
  for (let k = 0; content && k < content.length; k++) markup += render(content[k]);
  return markup;
}

export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  let markup = parts[0];
  for (let k = 0; k < contents.length; k++) markup += render(contents[k]) + parts[k + 1];
  return new Html(markup);
}

/** Keeps a page small whatever the length of a user's text. */
export function clip(text: string, length = 160): string {
  return text.length > length ? `${text.slice(0, length - 21)}…${text.slice(-20)}` : text;
}
