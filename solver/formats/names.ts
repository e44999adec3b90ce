import type { Problem } from "../model/problem.js";
import { quote } from "./faults.js";
import { type Note, noteText } from "./notes.js";

/** Hands out names that differ from each other and from those reserved. */
class NamePool {
  private readonly taken: Set<string>;
  private suffix = 1;

  constructor(reserved: readonly string[]) {
    this.taken = new Set(reserved);
  }

  fresh(base: string): string {
    let name = base;
    while (this.taken.has(name)) name = `${base}_${++this.suffix}`;
    this.taken.add(name);
    return name;
  }
}

/** Names each empty entry by its position, counted from `first`. */
export function nameUnnamed(names: string[], prefix: string, first = 1): void {
  if (!names.includes("")) return;
  const pool = new NamePool(names);
  for (let k = 0; k < names.length; k++) names[k] ||= pool.fresh(prefix + (k + first));
}

/** Gives back a name that the format can hold: the same one, where it can. */
export type Spelling = (name: string) => string;

/** CPLEX's limit is 255 bytes. The rest leaves room for a suffix. */
const LONGEST_NAME = 255;
const SHORTENED_NAME = 56;

/** One field of a line that is split at blanks. */
export function asWord(name: string): string {
  const word = name.replace(/[\s\p{C}\p{Z}\u2212]/gu, "_").replace(/^(?![^$*#!%'])/, "_");
  return Buffer.byteLength(word) > LONGEST_NAME ? [...word].slice(0, SHORTENED_NAME).join("") : word;
}

/** A problem's names as one format can hold them, all different, with the notes that lead back to the originals. */
export class WrittenNames {
  readonly problem: string;
  readonly objective: string;
  readonly variables: string[];
  readonly rows: string[];
  private readonly changes: Note[] = [];
  private readonly rowPool: NamePool;
  private readonly variablePool: NamePool;

  /** `fixed` has the names that the format dictates. */
  constructor(
    source: Problem,
    private readonly spell: Spelling,
    fixed: { problem?: string; objective?: string } = {},
  ) {
    const kept = (name: string): boolean => spell(name) === name;
    this.variablePool = new NamePool(source.variableNames.filter(kept));
    this.rowPool = new NamePool(source.rowNames.filter(kept));
    this.variables = this.respell("variable", source.variableNames, this.variablePool);
    this.rows = this.respell("row", source.rowNames, this.rowPool);
    this.objective = fixed.objective ?? this.rowPool.fresh(spell(source.objectiveName));
    this.problem = fixed.problem ?? (source.name && asWord(source.name));
    if (this.objective !== source.objectiveName) this.changes.push(["objective", this.objective, source.objectiveName]);
    if (this.problem !== source.name) this.changes.push(["problem", this.problem, source.name]);
  }

  /** A name for something that the writer adds, which no row and no variable has. */
  fresh(base: string): string {
    return this.variablePool.fresh(this.rowPool.fresh(this.spell(base.slice(0, SHORTENED_NAME))));
  }

  /** Also tells the caller, where rows or variables go by other names. */
  notes(warn: (message: string) => void): string[] {
    const renamed = this.changes.filter(([kind]) => kind === "row" || kind === "variable");
    if (renamed.length > 0) {
      const [[, written, original]] = renamed;
      const count = renamed.length > 1 ? `, and ${renamed.length - 1} more names were changed` : "";
      const fact = `To suit the format, ${quote(original)} is written as ${quote(written)}${count}`;
      warn(`${fact}. Quadrille reads back the original names; other programs see the new ones.`);
    }
    return this.changes.map(noteText);
  }

  private respell(kind: Note[0], names: readonly string[], pool: NamePool): string[] {
    const seen = new Set<string>();
    return names.map((name) => {
      const spelt = this.spell(name);
      if (spelt === name && seen.size < seen.add(name).size) return name;
      const written = pool.fresh(spelt === name ? this.spell(name.slice(0, SHORTENED_NAME)) : spelt);
      this.changes.push([kind, written, name]);
      return written;
    });
  }
}
