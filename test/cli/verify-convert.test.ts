import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { example, folderWith, run } from "./command.js";

const portfolio = example("portfolio.lp");
const solve = async (file, ...flags) => JSON.parse((await run(["solve", file, "--json", ...flags])).stdout);
const verify = (file, solution, ...flags) =>
  run(["verify", file, "s.json", ...flags], { cwd: folderWith({ "s.json": JSON.stringify(solution) }) });

let solution: object;
beforeAll(async () => {
  solution = await solve(portfolio);
});

describe("verify", () => {
  test("accepts an optimum and a certificate", async () => {
    expect(await verify(portfolio, solution)).toMatchObject({ code: 0, stdout: expect.stringContaining("holds") });
    const infeasible = example("infeasible.lp");
    const { code, stdout } = await verify(infeasible, await solve(infeasible), "--json");
    expect([code, JSON.parse(stdout)]).toMatchObject([0, { holds: true, status: "primal_infeasible" }]);
  });

  test.each([
    ["a moved point", (wrong) => (wrong.variables.values[0] += 0.01), "primal residual"],
    ["a wrong objective", (wrong) => (wrong.objective *= 2), "stated objective"],
    ["another problem's answer", (wrong) => wrong.variables.names.reverse(), "variables.names[0]"],
    ["a file that is no solution", (wrong) => delete wrong.format, "format"],
  ])("refuses %s", async (_, spoil, message) => {
    const wrong = structuredClone(solution);
    spoil(wrong);
    const { code, stdout } = await verify(portfolio, wrong);
    expect(code).toBe(1);
    expect(stdout.split("does not hold")[1]).toContain(message);
  });

  test("--tolerance overrides the one that the solution claims", async () => {
    const loose = { ...structuredClone(solution), settings: { tolerance: 0.01 } };
    loose.objective *= 1.0001;
    expect((await verify(portfolio, loose)).code).toBe(0);
    expect((await verify(portfolio, loose, "--tolerance", "1e-8")).code).toBe(1);
  });

  test("a file that cannot be read is wrong usage", async () => {
    const { code, stderr } = await run(["verify", portfolio, "missing.json"]);
    expect([code, stderr]).toEqual([2, "quadrille: Cannot read missing.json: no such file or directory.\n"]);
  });
});

describe("convert", () => {
  test("a chain of formats keeps the answer", async () => {
    const cwd = folderWith();
    const chain = [portfolio, "new/p.mps.gz", "p.mof.json", "p.jtask", "p.json", "p.lp"];
    for (let k = 1; k < chain.length; k++)
      expect((await run(["convert", chain[k - 1], chain[k]], { cwd })).code).toBe(0);
    expect(readFileSync(join(cwd, "new/p.mps.gz")).readUInt16BE()).toBe(0x1f8b);
    expect((await solve(join(cwd, "p.lp"))).objective).toBe(solution.objective);
  });

  test.each([
    [portfolio, "kept.xlsx"],
    ["kept.xlsx", "kept.lp"],
  ])("from %s to %s fails and changes nothing", async (from, to) => {
    const cwd = folderWith({ "kept.xlsx": "mine", "kept.lp": "mine" });
    const { code, stderr } = await run(["convert", from, to], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^quadrille: .*\n$/)]);
    expect(readdirSync(cwd).map((name) => readFileSync(join(cwd, name), "utf8"))).toEqual(["mine", "mine"]);
  });
});
