import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { parse } from "csv-parse/sync";

/** A row of a manifest.csv. */
export interface Listing {
  readonly set: string;
  readonly file: string;
  readonly path: string;
  /** A solution's status or a rejection's kind. Undefined where the answer is not known. */
  readonly status?: string;
  readonly objective?: number;
  readonly variables?: number;
  readonly note: string;
}

export function readCsv(path: string): Record<string, string>[] {
  return parse(readFileSync(path), { columns: true, bom: true, skip_empty_lines: true });
}

/** Files are in a folder named after their set, or in `root` itself. */
function readManifest(manifest: string, root = dirname(manifest)): Listing[] {
  return readCsv(manifest).map(({ set = basename(root), file, status, objective, cols, note = "" }) => ({
    set,
    file,
    path: existsSync(join(root, set, file)) ? join(root, set, file) : join(root, file),
    status: status || undefined,
    objective: objective ? Number(objective) : undefined,
    variables: cols ? Number(cols) : undefined,
    note,
  }));
}

/** What the manifest of a folder lists, or the manifest above the folder of one set. Undefined without either. */
export function findListings(folder: string): Listing[] | undefined {
  const path = resolve(folder);
  const [own, above] = [join(path, "manifest.csv"), join(dirname(path), "manifest.csv")];
  if (existsSync(own)) return readManifest(own);
  const listings = existsSync(above) ? readManifest(above).filter(({ set }) => set === basename(path)) : [];
  return listings.length > 0 ? listings : undefined;
}

/** A file's name without its extensions. */
export function stem(file: string): string {
  return file.replace(/(\.[a-z]+)?(\.gz)?$/i, "");
}
