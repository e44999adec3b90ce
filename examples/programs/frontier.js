// An efficient frontier: the least risky portfolio for each of 100 target returns. Only one bound changes from point
// to point, so the ordering and symbolic analysis are done once. The frontier is then traced without that reuse, to
// show what it saves. The argument is the number of assets.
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

function trace(settings) {
  const started = performance.now();
  const points = [];
  let analysing = 0;
  for (let k = 0; k < POINTS; k++) {
    const target = 0.045 + (0.05 * k) / (POINTS - 1);
    const { status, objective, seconds } = solve({ ...market, rowLower: [1, target, ...zeros] }, settings);
    if (status !== "optimal") throw new Error(`A return of ${target} came out ${status}.`);
    points.push({ target, risk: Math.sqrt(objective) });
    analysing += 1000 * seconds.phases.ordering;
  }
  return { points, analysing, total: performance.now() - started };
}

console.log("return    risk");
for (const { target, risk } of trace().points) {
  console.log(`${(100 * target).toFixed(2)}%  ${(100 * risk).toFixed(3).padStart(6)}%`);
}

// Both are timed after the first trace, so that neither pays for compiling the solver.
for (const reuse of [true, false]) {
  const { total, analysing } = trace({ reuse });
  console.log(`reuse: ${reuse}: ${total.toFixed(0)} ms, of which ${analysing.toFixed(0)} ms ordering and set-up`);
}
