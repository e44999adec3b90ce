import { printable } from "../solver/text.js";

export const LONGEST_SENTENCE = 2000;

/** Markup that is safe to emit. Everything else that reaches a template is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(render).join("");
  if (content === false || content === null || content === undefined) return "";
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.reduce((markup, part, k) => markup + render(contents[k - 1]) + part));
}

/** Keeps a page small whatever the length of a user's text. */
export function clip(text: string, length = 160): string {
  return text.length > length ? `${text.slice(0, length - 21)}…${text.slice(-20)}` : text;
}
