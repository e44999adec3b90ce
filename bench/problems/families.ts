// Models of the kinds that users bring. Each is feasible and bounded, and has about `size` variables.
import { OBJECTIVE } from "../../solver/model/builder.js";
import type { Problem } from "../../solver/model/problem.js";
import { Model, sumOf, type Term } from "./model.js";
import type { Random } from "./random.js";

type Family = (size: number, random: Random) => Problem;

const atLeast = (least: number, count: number): number => Math.max(least, Math.round(count));

/** Keeps a chain of masses and springs at rest against disturbances, with limited forces. Size sets the horizon. */
function control(size: number, random: Random): Problem {
  const [masses, tick] = [4, 0.1];
  const model = new Model();
  const start = (): number[] => Array.from({ length: masses }, () => random.between(-1, 1));
  let [position, speed] = [start(), start()].map((values) => values.map((value) => model.variable("x", value, value)));
  for (let step = atLeast(2, size / (2.5 * masses)); step > 0; step--) {
    const [nextPosition, nextSpeed] = [model.variables(masses, "p", -8, 8), model.variables(masses, "v", -8, 8)];
    const force = model.variables(masses / 2, "u", -0.2, 0.2);
    for (let k = 0; k < masses; k++) {
      const motion: Term[] = [[nextPosition[k], 1]];
      motion.push([position[k], -1], [nextSpeed[k], -tick]);
      model.row("motion", 0, motion, 0);
      const law: Term[] = [[nextSpeed[k], 1]];
      law.push([speed[k], -0.97], [position[k], 2 * tick]);
      for (const other of [k - 1, k + 1]) if (other >= 0 && other < masses) law.push([position[other], -tick]);
      if (k % 2 === 0) law.push([force[k / 2], -tick]);
      const disturbance = random.between(-0.1, 0.1);
      model.row("law", disturbance, law, disturbance);
      model.cost(nextPosition[k], 0, 1);
      model.cost(nextSpeed[k], 0, 0.1);
    }
    for (const u of force) model.cost(u, 0, 0.1);
    [position, speed] = [nextPosition, nextSpeed];
  }
  return model.build();
}

/** Long-only weights under a factor model. The variance goes to the row that `riskRow` adds, or to the objective. */
function factorModel(size: number, random: Random, riskRow: (model: Model) => number): Problem {
  const model = new Model();
  const weights = model.variables(size, "w", 0, Math.min(1, 20 / size));
  const factors = model.variables(Math.min(50, atLeast(2, size / 10)), "f");
  const exposures = factors.map((factor) => model.row("exposure", 0, [[factor, -1]], 0));
  model.row("budget", 1, sumOf(weights), 1);
  const risk = riskRow(model);
  for (const factor of factors) model.addProduct(risk, factor, factor, random.between(0.01, 0.04));
  for (const weight of weights) {
    model.cost(weight, -random.between(0, 0.1));
    model.addProduct(risk, weight, weight, random.between(0.01, 0.09));
    model.addLinear(exposures[0], weight, random.between(0.5, 1.5));
    for (let k = 0; k < 4; k++) {
      model.addLinear(exposures[random.integer(1, factors.length - 1)], weight, random.between(-0.5, 0.5));
    }
  }
  return model.build();
}

const portfolio: Family = (size, random) => factorModel(size, random, () => OBJECTIVE);

const riskCap: Family = (size, random) =>
  factorModel(size, random, (model) => model.row("risk", -Infinity, [], 0.05 + 0.2 / size));

/** Meets a daily load from generators with ramp limits, in megawatts and money. Load may be shed at a high price. */
function dispatch(size: number, random: Random): Problem {
  const model = new Model();
  const units = Array.from({ length: atLeast(2, Math.sqrt(size) / 2) }, () => ({
    most: random.between(50, 800),
    price: random.between(10, 80),
    square: random.chance(0.3) ? 0 : random.between(0.001, 0.02),
  }));
  const capacity = units.reduce((sum, unit) => sum + unit.most, 0);
  let before: number[] = [];
  for (let hour = 0; hour < size / (units.length + 1); hour++) {
    const output = units.map(({ most, price, square }, k) => {
      const power = model.variable("power", 0.1 * most, most);
      model.cost(power, price, square);
      if (hour > 0) model.row("ramp", -0.1 * most, [...sumOf([power]), [before[k], -1]], 0.1 * most);
      return power;
    });
    const shed = model.variable("shed", 0);
    model.cost(shed, 10_000);
    const load = capacity * (0.6 + 0.3 * Math.sin((Math.PI * hour) / 12) + random.between(-0.05, 0.05));
    model.row("load", load, sumOf([...output, shed]), load);
    before = output;
  }
  return model.build();
}

/** A sparse sample of features, and its response under a planted model in which every third feature counts. */
function sample(features: readonly number[], random: Random): { terms: Term[]; response: number } {
  const terms = Array.from({ length: 8 }, (): Term => [random.pick(features), random.between(-1, 1)]);
  const signal = terms.reduce((sum, [feature, value]) => sum + (feature % 3 === 0 ? value : 0), 0);
  return { terms, response: signal + random.between(-0.2, 0.2) };
}

function lasso(size: number, random: Random): Problem {
  const model = new Model();
  const features = model.variables(atLeast(2, 2 * Math.sqrt(size)), "beta");
  for (const feature of features) {
    const magnitude = model.variable("magnitude", 0);
    model.cost(magnitude, 1);
    for (const sign of [1, -1]) model.row("abs", 0, [...sumOf([magnitude]), [feature, sign]], Infinity);
  }
  for (const residual of model.variables(size, "residual")) {
    const { terms, response } = sample(features, random);
    model.row("sample", response, [...terms, [residual, 1]], response);
    model.cost(residual, 0, 1);
  }
  return model.build();
}

function svm(size: number, random: Random): Problem {
  const model = new Model();
  const features = model.variables(atLeast(2, 2 * Math.sqrt(size)), "w");
  const offset = model.variable("offset");
  for (const feature of features) model.cost(feature, 0, 0.5);
  for (const hinge of model.variables(size, "hinge", 0)) {
    const { terms, response } = sample(features, random);
    const label = response > 0 ? 1 : -1;
    const margin = terms.map(([feature, value]): Term => [feature, label * value]);
    model.row("margin", 1, [...margin, [offset, label], [hinge, 1]], Infinity);
    model.cost(hinge, 1);
  }
  return model.build();
}

/** The convex curve nearest to noisy points, in least squares. */
function curveFit(size: number, random: Random): Problem {
  const model = new Model();
  const values = model.variables(size, "y");
  for (const [k, value] of values.entries()) {
    const observed = ((2 * k) / size - 1) ** 2 + random.between(-0.1, 0.1);
    model.cost(value, -2 * observed, 1);
    model.constant += observed ** 2;
    if (k >= 2) model.row("bend", 0, [...sumOf([value, values[k - 2]]), [values[k - 1], -2]], Infinity);
  }
  return model.build();
}

/** An LP with tied costs, in which supply equals demand: one equality depends on the others. */
function transport(size: number, random: Random): Problem {
  const model = new Model();
  const places = atLeast(2, Math.sqrt(size));
  const flows = Array.from({ length: places }, () => model.variables(places, "flow", 0));
  for (const flow of flows.flat()) model.cost(flow, random.integer(1, 20));
  const supplies = flows.map(() => 100 * random.integer(1, 9));
  for (const [k, other] of random.permutation(places).entries()) {
    model.row("supply", supplies[k], sumOf(flows[k]), supplies[k]);
    model.row("demand", supplies[other], sumOf(flows.map((from) => from[k])), supplies[other]);
  }
  return model.build();
}

/** A chain of links of limited length, hanging between two hooks: a quadratic row for each link. */
function chain(size: number, random: Random): Problem {
  const model = new Model();
  const links = atLeast(2, size / 2);
  const hook = (x: number): number[] => [model.variable("x", x, x), model.variable("y", 0, 0)];
  let before = hook(0);
  for (let link = 1; link <= links; link++) {
    const joint = link === links ? hook(links) : [model.variable("x"), model.variable("y")];
    model.cost(joint[1], random.between(0.5, 1.5));
    const row = model.row("link", -Infinity, [], random.between(1.2, 2) ** 2);
    for (const axis of [0, 1]) {
      model.addProduct(row, joint[axis], joint[axis], 1);
      model.addProduct(row, before[axis], before[axis], 1);
      model.addProduct(row, joint[axis], before[axis], -2);
    }
    before = joint;
  }
  return model.build();
}

export const FAMILIES = { control, portfolio, riskCap, dispatch, lasso, svm, curveFit, transport, chain };
