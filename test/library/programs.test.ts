import { expect, test } from "vitest";
import { makeProject } from "./project.js";

const { run, evaluate } = makeProject();

test("qo1 prints its log, its summary and the exact answer", async () => {
  const output = await run(["examples/programs/qo1.js"]);
  expect(output).toMatch(/^iter +objective/m);
  expect(output).toContain("Solution status : OPTIMAL");
  expect(output).toContain("x = 0.000000, 5.000000, 0.000000\n");
});

test("qcqo1 prints the exact answer", async () => {
  expect(await run(["examples/programs/qcqo1.js"])).toMatch(/x = 0.448785, 0.931913, 0.674108\ny = 0.94187[67]\n$/);
});

test("the frontier has 100 points, and its risk rises with its return", async () => {
  const output = await run(["examples/programs/frontier.js", "200"]);
  const risks = [...output.matchAll(/^[\d.]+% +([\d.]+)%$/gm)].map(([, risk]) => Number(risk));
  expect(risks).toHaveLength(100);
  expect(risks).toEqual(risks.toSorted((a, b) => a - b));
  expect(risks[99]).toBeGreaterThan(2 * risks[0]);
});

test("ten thousand solves, of ever new patterns, leave nothing behind", async () => {
  const program = `
    import { solve } from "quadrille";
    const held = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external);
    let early;
    for (let k = 0; k < 10000; k++) {
      if (k === 3000) early = held();
      const A = [[1, 2, ...Array.from({ length: 14 }, (_, bit) => (k >> bit) & 1)]];
      const Q = { i: [...A[0].keys()], j: [...A[0].keys()], value: A[0].map(() => 1) };
      if (solve({ Q, c: A[0].map(() => -1), A, rowLower: 1, rowUpper: 1 }).status !== "optimal") throw new Error(k);
    }
    console.log(held() - early);`;
  const growth = Number(await evaluate(program, { NODE_OPTIONS: "--expose-gc" }));
  expect(growth).toBeLessThan(2 ** 20);
});
