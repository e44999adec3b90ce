// Runs an npm peer in a process that can be ended: a line of JSON in, a line of JSON out.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import { DEFAULT_SETTINGS } from "../../../solver/model/settings.js";
import { repeated } from "../statistics.js";
import type { BoundedForm, ConeForm } from "./forms.js";
import type { PeerRun } from "./peer.js";

const [name, cap] = [process.argv[2], Number(process.argv[3])];
const require = createRequire(import.meta.url);

type Solver = (form: BoundedForm & ConeForm) => Omit<PeerRun, "seconds">;

async function highsSolver(): Promise<Solver> {
  const highs: import("highs").Highs = await require("highs")();
  return ({ Q, c, A, bounds }) => {
    const [numCols, numRows] = [c.length, bounds.rowLower.length];
    const matrix = { format: "csc", numRows, numCols, starts: A.start, indices: A.index, values: A.value } as const;
    const model = highs.createModel();
    try {
      model.options.set({ output_flag: false, time_limit: cap });
      model.passModel({ numCols, numRows, colCost: c, matrix, ...bounds });
      if (Q.value.length > 0) {
        model.passHessian({
          format: "triangular",
          dimension: numCols,
          starts: Q.start,
          indices: Q.index,
          values: Q.value,
        });
      }
      model.run();
      const status = model.getModelStatus();
      const objective = status === highs.constants.modelStatus.optimal ? model.getObjectiveValue() : null;
      return { objective, status: String(status) };
    } finally {
      model.dispose();
    }
  };
}

async function scsSolver(): Promise<Solver> {
  const scs = await require("scs-solver")({ wasmBinary: readFileSync(require.resolve("scs-solver/dist/scs.wasm")) });
  const settings = new scs.ScsSettings();
  scs.setDefaultSettings(settings);
  // At its default of 1e-4, hardly an objective would be right.
  const { tolerance } = DEFAULT_SETTINGS;
  Object.assign(settings, { epsAbs: tolerance, epsRel: tolerance, timeLimitSecs: cap, verbose: 0 });
  return ({ P, c, A, b, equalities }) => {
    const quadratic = P.value.length > 0 ? { P_x: P.value, P_i: P.index, P_p: P.start } : {};
    const data = { m: b.length, n: c.length, A_x: A.value, A_i: A.index, A_p: A.start, b, c, ...quadratic };
    const { status, info } = scs.solve(data, { z: equalities, l: b.length - equalities }, settings);
    return { objective: status === "SOLVED" ? info.pobj : null, status };
  };
}

const solve = await (name === "highs" ? highsSolver() : scsSolver());
const { version } = JSON.parse(
  readFileSync(new URL(`../../../node_modules/${name}/package.json`, import.meta.url), "utf8"),
);
console.log(JSON.stringify({ version }));
for await (const line of createInterface({ input: process.stdin })) {
  const form = JSON.parse(line);
  const timed = (): PeerRun => {
    const started = performance.now();
    return { ...solve(form), seconds: (performance.now() - started) / 1000 };
  };
  console.log(JSON.stringify(repeated(timed)));
}
