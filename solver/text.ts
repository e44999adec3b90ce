// Numbers and users' text, as messages, logs and pages show them.

/** Control characters, line separators and the marks that reorder text. */
const UNPRINTABLE = /[^ -~\u00a0-\u2027\u202f-\u2065\u206a-\uffff]/g;

/** Spells out what could steer a terminal or forge a log line, so that a user's text stays text. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function shortened(text: string, characters: number): string {
  return text.length > characters ? `${text.slice(0, characters)}…` : text;
}

/** A user's text in quotation marks, short and free of control characters. JSON spells out only the first 32. */
export function quoted(text: string, characters: number): string {
  return JSON.stringify(shortened(text, characters)).replace(/\p{Cc}/gu, "?");
}

/** Avoids toLocaleString, whose first call costs more than a small solve. */
export function counted(count: number, noun?: string): string {
  const digits = count < 1000 ? String(count) : String(count).replace(/\B(?=(\d{3})+$)/g, ",");
  return noun === undefined ? digits : `${digits} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatNumber(value: number, digits = 10): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 10 ** digits) ? rounded.toExponential() : String(rounded);
}

export function formatSeconds(seconds: number): string {
  if (seconds < 0.000995) return `${(seconds * 1000).toFixed(2)} ms`;
  if (seconds < 0.9995) return `${(seconds * 1000).toFixed(seconds < 0.00995 ? 1 : 0)} ms`;
  if (seconds < 99.95) return `${seconds.toFixed(seconds < 9.995 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** With two digits of exponent, so that columns line up. */
export function scientific(value: number, decimals: number): string {
  const text = value.toExponential(decimals);
  return text[text.length - 3] === "e" ? `${text.slice(0, -1)}0${text.slice(-1)}` : text;
}
