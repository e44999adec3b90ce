import type { Timing } from "./session.js";

export interface Curve {
  readonly label: string;
  /** One a problem, in the same order for every curve. */
  readonly timings: readonly Timing[];
}

const [WIDTH, HEIGHT] = [720, 460];
const PLOT = { left: 64, right: 700, top: 20, bottom: 340 };
const DOUBLINGS = 7;
/** Okabe and Ito's colours, which stay apart under colour blindness. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#666666"];

const across = (ratio: number): number =>
  Math.round(PLOT.left + ((PLOT.right - PLOT.left) * Math.log2(ratio)) / DOUBLINGS);
const up = (share: number): number => Math.round(PLOT.bottom - (PLOT.bottom - PLOT.top) * share);

function text(x: number, y: number, anchor: string, words: string): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`;
}

function axes(): string[] {
  const line = (path: string): string => `<path d="${path}" stroke="#dddddd"/>`;
  const ratios = Array.from({ length: DOUBLINGS + 1 }, (_, k) => 2 ** k);
  const middle = up(0.5);
  return [
    ...ratios.map((ratio) => line(`M${across(ratio)} ${PLOT.top}V${PLOT.bottom}`)),
    ...ratios.map((ratio) => text(across(ratio), PLOT.bottom + 18, "middle", `${ratio}×`)),
    ...[0, 0.25, 0.5, 0.75, 1].flatMap((share) => [
      line(`M${PLOT.left} ${up(share)}H${PLOT.right}`),
      text(PLOT.left - 6, up(share) + 4, "end", `${100 * share}%`),
    ]),
    text((PLOT.left + PLOT.right) / 2, PLOT.bottom + 40, "middle", "Time, against the fastest solver on each problem"),
    `<g transform="rotate(-90 16 ${middle})">${text(16, middle, "middle", "Problems right within that time")}</g>`,
  ];
}

/** A performance profile (Dolan and Moré, 2002) as SVG. An answer that is not right never counts. */
export function drawProfile(curves: readonly Curve[]): string {
  const times = curves.map(({ timings }) => timings.map(({ seconds, right }) => (right ? seconds : Infinity)));
  const fastest = times[0].map((_, problem) => Math.min(...times.map((each) => each[problem])));
  const drawn = curves.map(({ label }, k) => {
    const steps = times[k]
      .map((seconds, problem) => seconds / fastest[problem])
      .filter((ratio) => ratio <= 2 ** DOUBLINGS)
      .sort((a, b) => a - b)
      .map((ratio, rank) => `H${across(ratio)}V${up((rank + 1) / fastest.length)}`);
    const [x, y] = [PLOT.left + 320 * (k % 2), PLOT.bottom + 68 + 20 * Math.floor(k / 2)];
    const path = `M${PLOT.left} ${PLOT.bottom}${steps.join("")}H${PLOT.right}M${x} ${y - 4}h24`;
    const stroke = `fill="none" stroke="${COLOURS[k]}" stroke-width="${k === 0 ? 3 : 1.5}"`;
    return `<path d="${path}" ${stroke}/>${text(x + 32, y, "start", label)}`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    `<title>Performance profile on ${fastest.length} problems</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#ffffff"/>`,
    ...axes(),
    ...drawn.reverse(),
    "</svg>\n",
  ].join("\n");
}
