import { copyColumns } from "../linalg/columns.js";
import { accumulate, type SparseMatrix, transpose } from "../linalg/sparse.js";
import type { Workspace } from "../linalg/workspace.js";
import type { ProblemData } from "../model/problem.js";
import { kernelModule, type Model, placeModel, placeTerms, type Terms } from "./kernels.generated.js";

type Places = readonly [rows: Int32Array, columns: Int32Array];

/** Lays the problem out in the workspace, unscaled, on the pattern of its Newton matrix. */
export function buildModel(workspace: Workspace, problem: ProblemData): Model {
  const { rows, columns: variables } = problem.A;
  const { i, j } = problem.rowQ;
  const size = variables + rows;
  const rowOfTerm = rowsOfTerms(problem);
  const Q = withZerosAt(problem.Q, [[i, j]]);
  const A = withZerosAt(problem.A, [
    [rowOfTerm, i],
    [rowOfTerm, j],
  ]);
  const joined = (ofVariables: Float64Array, ofRows: Float64Array): Float64Array => {
    const both = workspace.floats(size);
    both.set(ofVariables);
    both.set(ofRows, variables);
    return both;
  };
  const model = placeModel(workspace, {
    variables,
    size,
    start: workspace.ints(size + 1),
    split: workspace.ints(variables),
    index: workspace.ints(Q.value.length + A.value.length),
    coefficient: workspace.floats(Q.value.length + A.value.length),
    diagonal: workspace.floats(variables),
    cost: workspace.copyFloats(problem.c),
    lower: joined(problem.lower, problem.rowLower),
    upper: joined(problem.upper, problem.rowUpper),
    unit: workspace.floats(size),
    terms: copyTerms(workspace, problem, rowOfTerm),
  });
  const kernels = workspace.kernels(kernelModule);
  workspace.scoped(() => kernels.assemble(model, copyColumns(workspace, Q), copyColumns(workspace, A)));
  kernels.locateTerms(model);
  return model;
}

function rowsOfTerms({ rowQ }: ProblemData): Int32Array {
  const rows = new Int32Array(rowQ.value.length);
  for (let r = 0; rowQ.start[r] < rows.length; r++) rows.fill(r, rowQ.start[r], rowQ.start[r + 1]);
  return rows;
}

function copyTerms(workspace: Workspace, { rowQ }: ProblemData, rowOfTerm: Int32Array): Terms {
  const count = rowOfTerm.length;
  return placeTerms(workspace, {
    count,
    row: workspace.copyInts(rowOfTerm),
    i: workspace.copyInts(rowQ.i),
    j: workspace.copyInts(rowQ.j),
    value: workspace.copyFloats(rowQ.value),
    hessianSlot: workspace.ints(count),
    slotOfI: workspace.ints(count),
    slotOfJ: workspace.ints(count),
  });
}

/** The same matrix, with an entry at each of the places. */
function withZerosAt(matrix: SparseMatrix, places: Places[]): SparseMatrix {
  if (places[0][0].length === 0) return matrix;
  const extra = new Int32Array(matrix.columns + 1);
  for (const [, columns] of places) for (let p = 0; p < columns.length; p++) extra[columns[p] + 1]++;
  const next = accumulate(extra).slice();
  const extraRow = new Int32Array(extra[matrix.columns]);
  for (const [rows, columns] of places) for (let p = 0; p < rows.length; p++) extraRow[next[columns[p]]++] = rows[p];

  const start = new Int32Array(matrix.columns + 1);
  const index = new Int32Array(matrix.value.length + extraRow.length);
  const value = new Float64Array(index.length);
  const seenIn = new Int32Array(matrix.rows).fill(-1);
  for (let j = 0, count = 0; j < matrix.columns; j++) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
      seenIn[matrix.index[p]] = j;
      index[count] = matrix.index[p];
      value[count++] = matrix.value[p];
    }
    for (let p = extra[j]; p < extra[j + 1]; p++) {
      if (seenIn[extraRow[p]] === j) continue;
      seenIn[extraRow[p]] = j;
      index[count++] = extraRow[p];
    }
    start[j + 1] = count;
  }
  return transpose(transpose({ ...matrix, start, index, value }));
}
