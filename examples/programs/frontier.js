// An efficient frontier: the least risky portfolio for each of 100 target returns. Only one bound changes from point
// to point, so the ordering and symbolic analysis are done once. The points are then timed with and without that reuse.
// The argument is the number of assets.
import { solve } from "quadrille";

const POINTS = 100;
const ASSETS = Number(process.argv[2] ?? 2000);
const FACTORS = Math.ceil(ASSETS / 20);
const FACTORS_OF_AN_ASSET = 3;

/** An invented market, the same in every run (the minimal standard generator of Park and Miller). */
let seed = 1;
function random() {
  seed = (seed * 16807) % 2147483647;
  return seed / 2147483647;
}

// The variables are the holdings x and then the exposures f = Fᵀx, so the variance is xᵀDx + fᵀf.
// The rows are the budget, the return, and then one a factor.
const size = ASSETS + FACTORS;
const A = { i: [], j: [], value: [] };
const Q = { i: [], j: [], value: [] };
function put(matrix, i, j, value) {
  matrix.i.push(i);
  matrix.j.push(j);
  matrix.value.push(value);
}
for (let asset = 0; asset < ASSETS; asset++) {
  const volatility = 0.05 + 0.3 * random();
  put(Q, asset, asset, 2 * volatility ** 2);
  put(A, 0, asset, 1);
  put(A, 1, asset, 0.2 * volatility + 0.04 * random());
  for (let k = 0; k < FACTORS_OF_AN_ASSET; k++)
    put(A, 2 + Math.floor(FACTORS * random()), asset, volatility * random());
}
for (let factor = 0; factor < FACTORS; factor++) {
  put(Q, ASSETS + factor, ASSETS + factor, 2);
  put(A, 2 + factor, ASSETS + factor, -1);
}
const zeros = new Array(FACTORS).fill(0);
const market = {
  Q,
  c: new Float64Array(size),
  A,
  rowUpper: [1, Infinity, ...zeros],
  lower: Array.from({ length: size }, (_, j) => (j < ASSETS ? 0 : -Infinity)),
};

const targets = Array.from({ length: POINTS }, (_, k) => 0.045 + (0.05 * k) / (POINTS - 1));

function leastRisk(target, settings) {
  const solution = solve({ ...market, rowLower: [1, target, ...zeros] }, settings);
  if (solution.status !== "optimal") throw new Error(`A return of ${target} came out ${solution.status}.`);
  return solution;
}

console.log("return    risk");
for (const target of targets) {
  const risk = Math.sqrt(leastRisk(target).objective);
  console.log(`${(100 * target).toFixed(2)}%  ${(100 * risk).toFixed(3).padStart(6)}%`);
}

// The solver is compiled by now. The two take turns, so that a busy machine slows both alike.
const timings = [true, false].map((reuse) => ({ reuse, all: 0, ordering: 0 }));
for (const [k, target] of targets.entries()) {
  for (const timing of k % 2 === 0 ? timings : timings.toReversed()) {
    const { seconds } = leastRisk(target, { reuse: timing.reuse });
    timing.all += 1000 * (seconds.read + seconds.solve);
    timing.ordering += 1000 * seconds.phases.ordering;
  }
}
for (const { reuse, all, ordering } of timings) {
  console.log(
    `${reuse ? "With" : "Without"} reuse: ${all.toFixed(0)} ms, ${ordering.toFixed(0)} of them in ordering and set-up`,
  );
}
