import { stem } from "../../problems/manifest.js";
import { table } from "../../table.js";
import type { Session, Timing } from "../session.js";
import { duration, geometricMean } from "../statistics.js";

function cell(timing: Timing | undefined): string {
  return timing ? `${duration(timing.seconds)}${timing.right ? "" : " (not right)"}` : "";
}

/** The largest factorisations, against the faster native peer on each, and on two threads against one. */
export async function largeSection(session: Session): Promise<string> {
  const listings = session.options.suite.large;
  const piqp = await session.piqp(listings, geometricMean);
  const [rows, ratios, gains] = [[] as string[][], [] as number[], [] as number[]];
  for (const [k, listing] of listings.entries()) {
    // One thread goes last, so that warming up cannot pass for a gain from threads.
    const [two, one] = [session.ownAfresh(listing, 2), session.ownAfresh(listing, 1)];
    const clarabel = await session.other("clarabel", listing);
    if (clarabel) ratios.push(one.seconds / Math.min(clarabel.seconds, piqp?.seconds[k] ?? Infinity));
    gains.push(one.seconds / two.seconds);
    rows.push([stem(listing.file), cell(one), cell(two), cell(clarabel), piqp ? duration(piqp.seconds[k]) : ""]);
  }
  const measure = `Time on ${listings.length} large problems, against the faster native peer on each`;
  if (ratios.length > 0) session.figures.push([measure, geometricMean(ratios).toFixed(2)]);
  session.figures.push(["Speed on the large problems with two threads, against one", geometricMean(gains).toFixed(2)]);
  const scaled = piqp ? `, recorded × ${piqp.scale.toFixed(2)}` : "";
  return table(["Problem", "Quadrille", "On two threads", "Clarabel", `PIQP${scaled}`], rows);
}

/** Quadratic rows as stated, against Clarabel on their cone form. */
export async function qcqpSection(session: Session): Promise<string> {
  const listings = session.options.suite.withQuadraticRows;
  if (listings.length === 0) return "No problem has quadratic rows.";
  const [rows, ratios] = [[] as string[][], [] as number[]];
  for (const listing of listings) {
    const own = session.own(listing);
    const clarabel = await session.other("clarabel", listing);
    if (clarabel) ratios.push(own.seconds / clarabel.seconds);
    rows.push([stem(listing.file), cell(own), `${own.iterations}`, cell(clarabel)]);
  }
  const measure = `Time on ${listings.length} problems with quadratic rows, against Clarabel on their cone form`;
  if (ratios.length > 0) session.figures.push([measure, geometricMean(ratios).toFixed(2)]);
  return table(["Problem", "Quadrille", "Iterations", "Clarabel, cone form"], rows);
}
