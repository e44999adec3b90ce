import { expect, test } from "vitest";
import { emptyMatrix, fromTriplets, transpose } from "../../../solver/linalg/sparse.js";

test("triplets are sorted and summed, and those that cancel are dropped", () => {
  const matrix = fromTriplets(3, 2, { i: [2, 0, 2, 1, 1], j: [0, 0, 0, 1, 1], value: [1, 2, 3, 4, -4] });
  expect([matrix.start, matrix.index, matrix.value].map((array) => [...array])).toEqual([
    [0, 2, 2],
    [0, 2],
    [2, 4],
  ]);
});

test("a transpose swaps rows and columns", () => {
  const [i, j, value] = [
    [2, 0, 1],
    [0, 1, 1],
    [5, 6, 7],
  ];
  expect(transpose(fromTriplets(3, 2, { i, j, value }))).toEqual(fromTriplets(2, 3, { i: j, j: i, value }));
  expect(transpose(emptyMatrix(0, 4))).toEqual(emptyMatrix(4, 0));
});
