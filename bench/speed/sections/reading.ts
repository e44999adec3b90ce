import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { formatOfName } from "../../../solver/formats/options.js";
import { stem } from "../../problems/manifest.js";
import { table } from "../../table.js";
import type { Session } from "../session.js";
import { duration, repeated } from "../statistics.js";
import { load } from "../suite.js";

/** From the path of an unzipped file to a model in memory, against native HiGHS. */
export async function readingSection(session: Session): Promise<string> {
  const rows: string[][] = [];
  for (const listing of session.options.suite.toRead) {
    const stored = readFileSync(listing.path);
    const bytes = listing.file.endsWith(".gz") ? gunzipSync(stored) : stored;
    const name = stem(listing.file);
    const path = join(session.options.scratch, `unzipped-${name}.${formatOfName(listing.file)}`);
    writeFileSync(path, bytes);
    const own = repeated(() => {
      const started = performance.now();
      load({ ...listing, path });
      return { seconds: (performance.now() - started) / 1000 };
    });
    const highs = await (await session.peer("highspy"))?.ask({ path });
    const times = [own.best, own.first, highs?.best, highs?.first].map((run) => (run ? duration(run.seconds) : ""));
    rows.push([name, `${(bytes.length / 1e6).toFixed(1)} MB`, ...times]);
    if (highs) {
      session.figures.push([`Time to read ${name}, against HiGHS`, (own.best.seconds / highs.best.seconds).toFixed(2)]);
    }
  }
  return table(["File", "Size", "Quadrille", "First run", "HiGHS, native", "First run"], rows);
}
