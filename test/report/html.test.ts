import { expect, test } from "vitest";
import { html } from "../../report/html.js";

test("each character with a meaning in markup or a terminal is escaped, even alone, and no other is", () => {
  const characters = Array.from({ length: 0x100 }, (_, code) => String.fromCharCode(code));
  const changed = characters.filter((character) => html`${character}`.markup !== character);
  expect(changed).toEqual(characters.filter((character) => /[\p{Cc}&<>"']/u.test(character)));
  expect(html`${"a<\u202e"}`.markup).toBe("a&#60;\\u202e");
});

test("lists are flattened, markup is kept, and only zero of the empty values shows", () => {
  expect(html`<p>${[0, false, null, undefined, ["&", html`<b>${1}</b>`]]}</p>`.markup).toBe("<p>0&#38;<b>1</b></p>");
});
