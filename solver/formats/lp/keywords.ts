/** What the sections that are not read would hold. */
const REFUSED = {
  "general constraints": "general[ \\t]+constraints?|gencons|genconstrs?",
  "integer variables": "generals?|gen|integers?|int",
  "binary (integer) variables": "binary|binaries|bin",
  "semi-continuous variables": "semi[- \\t]*continuous|semi-integers?|semis?",
  "special ordered sets (SOS)": "sos[12]?",
  "lazy constraints": "lazy[ \\t]+constraints",
  "user cuts": "user[ \\t]+cuts",
  "piecewise-linear objectives": "pwlobj",
};

const SPELLINGS = {
  minimize: "minimi[sz]e|minimum|min",
  maximize: "maximi[sz]e|maximum|max",
  rows: "subject[ \\t]+to:?|such[ \\t]+that:?|s\\.t\\.:?|st\\.?",
  bounds: "bounds?",
  end: "end",
  ...REFUSED,
};

export type Keyword = keyof typeof SPELLINGS;

const KEYWORDS = Object.keys(SPELLINGS) as Keyword[];
const GROUPS = Object.values(SPELLINGS).map((spelling) => `(${spelling})`);
const PATTERN = new RegExp(`^(?:${GROUPS.join("|")})(?=[\\s\\\\[]|$)`, "i");

/** What follows a name but never a keyword; and, after the sections that open with no expression, a sign too. */
const AFTER_NAME = /^(\[\S*\]|[ \t]*([:<>=*^]|free\b))/i;
const SIGN = /^[ \t]*[+-][ \t]*(?![\d. \t]|inf)/i;
const OPENS_EXPRESSION: readonly Keyword[] = ["minimize", "maximize", "rows"];

/** The section keyword that starts a line here, unless it is used as the name of a row or a variable. */
export function keywordAt(bytes: Buffer, start: number): { keyword: Keyword; length: number } | undefined {
  const text = bytes.toString("latin1", start, start + 80);
  const match = PATTERN.exec(text);
  if (!match) return undefined;
  const keyword = KEYWORDS[match.findIndex((group, k) => k > 0 && group !== undefined) - 1];
  const after = text.slice(match[0].length);
  const signed = keyword === "bounds" ? SIGN.test(after) : /^[ \t]*[+-]/.test(after);
  if (AFTER_NAME.test(after) || (signed && !OPENS_EXPRESSION.includes(keyword))) return undefined;
  return { keyword, length: match[0].length };
}

/** For the writer: whether some reader would take this name for a keyword. */
export function isReserved(name: string): boolean {
  return PATTERN.test(name) || /^(subject|such|free|lazy|user)$/i.test(name);
}
