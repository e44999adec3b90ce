import { writeFileSync } from "node:fs";
import type { PhaseSeconds } from "../../../solver/model/solution.js";
import { table } from "../../table.js";
import { type Curve, drawProfile } from "../profile.js";
import type { OwnTiming, Session, Timing } from "../session.js";
import { duration, shiftedMean, sum } from "../statistics.js";

const PEERS = { clarabel: "Clarabel, native", highs: "highs, npm", "scs-solver": "scs-solver, npm" } as const;

const mean = (timings: readonly Timing[]): number => shiftedMean(timings.map(({ seconds }) => seconds));
const firstMean = (timings: readonly Timing[]): number => shiftedMean(timings.map((timing) => timing.firstSeconds));
const rightOf = (timings: readonly Timing[]): string =>
  `${timings.filter(({ right }) => right).length} of ${timings.length}`;

/** Quadrille beside every peer, on the problems with linear rows. */
export async function peersSection(session: Session): Promise<string> {
  const { suite, cap, plot } = session.options;
  const listings = suite.withLinearRows;
  if (listings.length === 0) return "No problem has only linear rows.";
  const own: OwnTiming[] = [];
  const others = new Map<keyof typeof PEERS, Timing[]>();
  for (const listing of listings) {
    own.push(session.own(listing));
    for (const name of Object.keys(PEERS) as (keyof typeof PEERS)[]) {
      const timing = await session.other(name, listing);
      if (timing) others.set(name, [...(others.get(name) ?? []), timing]);
    }
  }

  const rows = [["Quadrille", rightOf(own), duration(mean(own)), "", ""]];
  const curves: Curve[] = [{ label: "Quadrille", timings: own }];
  const compare = (label: string, right: string, timings: readonly Timing[], bound = ""): void => {
    const ratios = [mean(own) / mean(timings), firstMean(own) / firstMean(timings)];
    const [best, first] = ratios.map((ratio) => `${bound && "under "}${ratio.toFixed(2)}`);
    rows.push([label, right, bound + duration(mean(timings)), best, first]);
    curves.push({ label, timings });
    session.figures.push([`Time on ${own.length} problems, against ${label}`, best]);
  };
  const piqp = await session.piqp(listings, shiftedMean);
  if (piqp) {
    const timings = piqp.seconds.map((seconds) => ({ seconds, firstSeconds: seconds, right: true }));
    compare(`PIQP, native, recorded × ${piqp.scale.toFixed(2)}`, "by its own claim", timings);
  }
  for (const [name, timings] of others) {
    if (name === "clarabel") compare(PEERS[name], rightOf(timings), timings);
    else {
      const charged = timings.map((timing) =>
        timing.right ? timing : { seconds: cap, firstSeconds: cap, right: false },
      );
      const bound = timings.every(({ right }) => right) ? "" : "over ";
      compare(`${PEERS[name]}, ${cap} s each`, rightOf(timings), charged, bound);
    }
  }
  if (plot) writeFileSync(plot, drawProfile(curves));
  const header = ["Solver", "Right", "Shifted mean", "Quadrille ÷ it", "The same, first runs"];
  return `${table(header, rows)}\n\n${phaseTable(own)}`;
}

function phaseTable(own: readonly OwnTiming[]): string {
  const phases = [...new Set(own.flatMap((timing) => Object.keys(timing.phases)))] as (keyof PhaseSeconds)[];
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const total = sum(own.map(({ seconds }) => seconds));
  const rows = phases.map((phase) => {
    const spent = own.map((timing) => timing.phases[phase] ?? 0);
    return [
      phase,
      percent(sum(spent) / total),
      percent(sum(spent.map((part, k) => part / own[k].seconds)) / own.length),
    ];
  });
  return table(["Phase", `Share of all ${duration(total)}`, "Mean share of a solve"], rows);
}
