import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toPlain, toProblem } from "../../../solver/model/input.js";
import { toFullProblem } from "../../../solver/model/input-plain.js";
import { BEYOND_A_SCHEMA, MALFORMED, WELL_FORMED } from "./inputs.js";

function dense({ rows, columns, start, index, value }) {
  const matrix = Array.from({ length: rows }, () => new Array(columns).fill(0));
  for (let j = 0; j < columns; j++) for (let p = start[j]; p < start[j + 1]; p++) matrix[index[p]][j] = value[p];
  return matrix;
}

function triplets(matrix) {
  const entries = matrix.flatMap((row, i) => row.map((value, j) => [i, j, value])).reverse();
  return { i: entries.map((e) => e[0]), j: entries.map((e) => e[1]), value: entries.map((e) => e[2]) };
}

function compressed(matrix) {
  const columns = matrix[0].map((_, j) => matrix.map((row) => row[j]));
  return {
    start: Int32Array.from({ length: columns.length + 1 }, (_, j) => j * matrix.length),
    index: columns.flatMap((column) => column.map((_, i) => i)),
    value: Float32Array.from(columns.flat()),
  };
}

describe("matrices", () => {
  test("dense rows, triplets and compressed columns give the same problem", () => {
    const row = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 3, maxLength: 3 });
    const square = fc.array(row, { minLength: 3, maxLength: 3 });
    const property = fc.property(square, square, fc.array(row, { minLength: 1, maxLength: 4 }), (Q, rowQ, A) => {
      const as = (form) =>
        toProblem({
          c: [1, 2, 3],
          Q: form(Q),
          A: form(A),
          quadraticRows: [{ row: A.length - 1, Q: form(rowQ) }],
          rowUpper: A.map(() => 1),
        });
      const problem = as((matrix) => matrix);
      expect(dense(problem.A)).toEqual(A);
      expect(dense(problem.Q)).toEqual(Q.map((line, i) => line.map((v, j) => (j <= i ? (v + Q[j][i]) / 2 : 0))));
      expect(as(triplets)).toEqual(problem);
      expect(as(compressed)).toEqual(problem);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test.each([
    ["lower", [1], [0]],
    ["upper", [0], [1]],
  ])("a declared %s triangle is mirrored, not halved", (triangle, i, j) => {
    const { Q, warnings } = toProblem({ c: [0, 0], Q: { triangle, i, j, value: [3] } });
    expect(dense(Q)[1][0]).toBe(3);
    expect(warnings).toEqual([]);
  });

  test("a lone triangle that is not declared is halved, with a warning", () => {
    const { Q, warnings } = toProblem({ c: [0, 0], Q: { i: [1], j: [0], value: [3] } });
    expect(dense(Q)[1][0]).toBe(1.5);
    expect(warnings).toEqual([expect.stringContaining('triangle: "lower"')]);
  });

  test("repeats are summed, and those that cancel are dropped", () => {
    const entries = { i: [0, 0, 0, 0], j: [0, 1, 0, 1], value: [1, 2, 3, -2] };
    const { A, rowQ } = toProblem({ c: [0, 0], A: entries, rowUpper: [1], quadraticRows: [{ row: 0, Q: entries }] });
    expect([...A.value]).toEqual([4]);
    expect([...rowQ.value]).toEqual([4]);
  });
});

test("what is left out is a free minimisation with numbered names", () => {
  expect(toPlain(toProblem({ c: [1], A: [[2]], rowLower: 0 }))).toMatchObject({
    sense: "minimize",
    lower: [null],
    upper: [null],
    rowUpper: [null],
    variableNames: ["x0"],
    rowNames: ["c0"],
  });
});

test("null, infinity and 1e20 all mean no bound", () => {
  const { lower, upper } = toProblem({ c: [0, 0, 0, 0], lower: [null, -Infinity, -1e20, -9e19], upper: 1e30 });
  expect([...lower]).toEqual([-Infinity, -Infinity, -Infinity, -9e19]);
  expect([...upper]).toEqual([Infinity, Infinity, Infinity, Infinity]);
});

test("given warnings are kept within limits", () => {
  const { warnings } = toProblem({ c: [1], warnings: new Array(500).fill("w".repeat(5000)) });
  expect([warnings.length, warnings[0].length, warnings[99]]).toEqual([100, 2001, "401 more warnings are left out."]);
});

test("the caller's arrays are copied, and left as they were", () => {
  const input = {
    c: Float64Array.of(1, 2),
    Q: { i: Int32Array.of(0), j: Int32Array.of(1), value: Float64Array.of(4) },
  };
  const before = structuredClone(input);
  const problem = toProblem(input);
  expect(input).toEqual(before);
  input.c[0] = 9;
  expect(problem.c[0]).toBe(1);
});

test.each(WELL_FORMED)("%s survives the trip through JSON and through the full form", (_, input) => {
  const problem = toProblem(input);
  expect(toProblem(JSON.parse(JSON.stringify(toPlain(problem))))).toEqual({ ...problem, warnings: [] });
  expect(toProblem(toFullProblem(problem))).toEqual(problem);
});

test.each([...MALFORMED, ...BEYOND_A_SCHEMA])("a mistake is named: %s", (message, input) => {
  expect(() => toProblem(input)).toThrow(
    expect.objectContaining({ kind: "invalid", message: expect.stringContaining(message) }),
  );
});
