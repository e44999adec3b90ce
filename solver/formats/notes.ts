import type { ProblemBuilder } from "../model/builder.js";
import type { Field } from "./json/field.js";

/**
 * A note is a comment that records what a text format cannot say, so that reading our own file gives back the very
 * problem that was written. Other readers skip it, and see an equivalent problem.
 */
const MARK = "@quadrille:1 ";

/** A name as it stands in the file and as it was; or that the next row is the upper side of the one before. */
export type Note = readonly [kind: "problem" | "objective" | "variable" | "row", written: string, original: string];
export const SAME_ROW = `${MARK}same-row`;

/** Pure ASCII, so that no change of encoding can harm it. */
export function noteText(note: Note): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return MARK + JSON.stringify(note).replace(/[\u007f-\uffff]/g, escaped);
}

export class OriginalNames {
  private readonly names = new Map<string, string>();

  /** Any other comment is left alone. */
  hear(comment: string): void {
    if (!comment.startsWith(`${MARK}["`)) return;
    try {
      const [kind, written, original] = JSON.parse(comment.slice(MARK.length));
      if (typeof written === "string" && typeof original === "string") this.names.set(`${kind} ${written}`, original);
    } catch {
      // An edited note is a comment like any other, and the name in the file stands.
    }
  }

  restore(builder: ProblemBuilder): void {
    if (this.names.size === 0) return;
    const original = (kind: Note[0], written: string): string => this.names.get(`${kind} ${written}`) ?? written;
    const { variableNames, rowNames } = builder;
    builder.name = original("problem", builder.name);
    builder.objectiveName = original("objective", builder.objectiveName);
    for (let j = 0; j < variableNames.length; j++) variableNames[j] = original("variable", variableNames[j]);
    for (let r = 0; r < rowNames.length; r++) rowNames[r] = original("row", rowNames[r]);
  }
}

/** JSON has no comments, so there the notes are a list under this key. */
export const NOTES_KEY = "x-quadrille";

export function restoreFromJson(root: Field, builder: ProblemBuilder): void {
  const notes = root.get(NOTES_KEY);
  if (!notes.present) return;
  const names = new OriginalNames();
  notes.each((note) => names.hear(note.text()));
  names.restore(builder);
}
