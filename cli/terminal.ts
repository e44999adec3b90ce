import type { WriteStream } from "node:tty";
import { logField } from "../solver/log.js";
import { printable } from "../solver/text.js";

const ESCAPE = "\u001b[";
const COLOURS = { red: 31, green: 32, yellow: 33, magenta: 35, cyan: 36, bold: 1, dim: 2 };
export type Colour = keyof typeof COLOURS;

const STATUS_COLOURS: Record<string, Colour | undefined> = {
  optimal: "green",
  primal_infeasible: "magenta",
  dual_infeasible: "cyan",
  unknown: "yellow",
  rejected: "red",
  failed: "red",
};

export function isInteractive(stream: WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}

/** For standard output. */
export function paint(text: string, colour: Colour | undefined): string {
  if (colour === undefined || process.env.NO_COLOR || !isInteractive(process.stdout)) return text;
  return `${ESCAPE}${COLOURS[colour]}m${text}${ESCAPE}0m`;
}

export function paintStatus(status: string, text = status): string {
  return paint(text, STATUS_COLOURS[status]);
}

const guarded = new Set<WriteStream>();

/** A reader that goes away, as `head` does, loses the rest of the output and does not stop the work. */
function write(stream: WriteStream, text: string): void {
  if (!guarded.has(stream)) {
    guarded.add(stream);
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE" || stream === process.stderr) return;
      note(`quadrille: Cannot write to standard output: ${error.message}.`);
      process.exit(1);
    });
  }
  stream.write(text);
}

/** Writes to standard output. Users' text must have been through `printable`. */
export function print(text: string): void {
  write(process.stdout, text);
}

export function printLines(lines: readonly string[]): void {
  if (lines.length > 0) print(`${lines.join("\n")}\n`);
}

/** Prints a piece of a solver's log, which may have come from a bucket that others write to. */
export function printLog(text: string): void {
  const lines = text.split("\n").map(printable);
  print(lines.join("\n").replace(/(?<=^Status +)\w+/gm, (status) => paintStatus(status)));
}

/** One more line in the form of the log's last ones. */
export function printPath(label: string, path: string): void {
  print(logField(label, path));
}

/** Keeps the JSON's meaning, and escapes what JSON.stringify lets through to a terminal. */
export function printJsonText(json: string): void {
  print(`${json.trimEnd().split("\n").map(printable).join("\n")}\n`);
}

export function printJson(value: unknown): void {
  printJsonText(JSON.stringify(value, null, 2));
}

/** Writes one line to standard error, over any progress line. */
export function note(text: string): void {
  overwrite("");
  write(process.stderr, `${printable(text)}\n`);
}

/** Replaces the last line of standard error, if that is a terminal. */
export function overwrite(text: string): void {
  if (!isInteractive(process.stderr)) return;
  // With wrapping off, the terminal cuts the line at its edge whatever the width of its characters.
  write(process.stderr, `\r${ESCAPE}2K${text && `${ESCAPE}?7l${printable(text)}${ESCAPE}?7h`}`);
}
