export type Format = "mps" | "lp" | "qplib" | "mof" | "jtask" | "json";

export interface ReadOptions {
  /** Only a hint: the content decides the format. */
  readonly fileName?: string;
  /** True reads a QCMATRIX as ½xᵀQx, false as xᵀQx. Left out, it is xᵀQx with a warning. */
  readonly qcmatrixHalf?: boolean;
  /** True lets an off-diagonal QPLIB entry stand for both triangles, as in GALAHAD's files. Left out, it does not. */
  readonly qplibMirror?: boolean;
  /** Lowers the limit on the size after decompression, for a caller with little memory. */
  readonly maxBytes?: number;
}

const EXTENSIONS: readonly (readonly [RegExp, Format])[] = [
  [/\.(mps|qps)$/, "mps"],
  [/\.lp$/, "lp"],
  [/\.qplib$/, "qplib"],
  [/\.mof(\.json)?$/, "mof"],
  [/\.jtask$/, "jtask"],
  [/\.json$/, "json"],
];

export function formatOfName(fileName: string): Format | undefined {
  const name = fileName.toLowerCase().replace(/\.gz$/, "");
  return EXTENSIONS.find(([pattern]) => pattern.test(name))?.[1];
}
