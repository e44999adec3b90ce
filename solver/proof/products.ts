import { copyColumns } from "../linalg/columns.js";
import type { SparseMatrix } from "../linalg/sparse.js";
import { type Workspace, withWorkspace } from "../linalg/workspace.js";
import type { ProblemData, RowQuadratics } from "../model/problem.js";
import {
  type Kernels,
  kernelModule,
  type Sums as PlacedSums,
  placeSums,
  placeTriangles,
  type Triangles,
} from "./kernels.generated.js";

/** A vector of sums, and for each the sum of its terms' magnitudes: the yardstick for its error. */
export interface Sums {
  readonly value: Float64Array;
  readonly terms: Float64Array;
}

export function zeroSums(length: number): Sums {
  return { value: new Float64Array(length), terms: new Float64Array(length) };
}

export function placeZeroSums(workspace: Workspace, length: number): PlacedSums {
  return placeSums(workspace, { value: workspace.floats(length), terms: workspace.floats(length) });
}

export function copyTriangles(workspace: Workspace, { start, i, j, value }: RowQuadratics): Triangles {
  return placeTriangles(workspace, {
    count: value.length,
    start: workspace.copyInts(start),
    i: workspace.copyInts(i),
    j: workspace.copyInts(j),
    value: workspace.copyFloats(value),
  });
}

export function copySums({ value, terms }: Sums): Sums {
  return { value: value.slice(), terms: terms.slice() };
}

function summed(length: number, add: (kernels: Kernels, workspace: Workspace, sums: PlacedSums) => void): Sums {
  return withWorkspace((workspace) => {
    const sums = placeZeroSums(workspace, length);
    add(workspace.kernels(kernelModule), workspace, sums);
    return copySums(sums);
  });
}

/** Qx, for a Q given by its lower triangle. */
export function symmetricProduct(Q: SparseMatrix, x: Float64Array): Sums {
  return summed(Q.columns, (kernels, workspace, sums) =>
    kernels.addSymmetricProduct(copyColumns(workspace, Q), workspace.copyFloats(x), sums),
  );
}

export function linearRows(A: SparseMatrix, x: Float64Array): Sums {
  return summed(A.rows, (kernels, workspace, sums) =>
    kernels.addLinearRows(copyColumns(workspace, A), workspace.copyFloats(x), sums),
  );
}

/** Adds ½ xᵀQᵢx to each row, and returns Σ yᵢ ½ xᵀQᵢx with the size of its terms. */
export function addQuadraticRows(
  rowQ: RowQuadratics,
  x: Float64Array,
  y: Float64Array,
  rows: Sums,
): { value: number; terms: number } {
  const { value, terms } = summed(1, (kernels, workspace, weighted) => {
    const own = placeSums(workspace, {
      value: workspace.copyFloats(rows.value),
      terms: workspace.copyFloats(rows.terms),
    });
    kernels.addQuadraticRows(
      copyTriangles(workspace, rowQ),
      workspace.copyFloats(x),
      workspace.copyFloats(y),
      own,
      weighted,
    );
    rows.value.set(own.value);
    rows.terms.set(own.terms);
  });
  return { value: value[0], terms: terms[0] };
}

/** The rows' pull on each variable: Σ yᵢ(aᵢ + Qᵢx). */
export function pullOfRows({ A, rowQ }: Pick<ProblemData, "A" | "rowQ">, x: Float64Array, y: Float64Array): Sums {
  return summed(A.columns, (kernels, workspace, sums) => {
    const weights = workspace.copyFloats(y);
    kernels.addLinearPull(copyColumns(workspace, A), weights, sums);
    kernels.addCurvedPull(copyTriangles(workspace, rowQ), workspace.copyFloats(x), weights, sums);
  });
}

/** The largest coefficient of each row, linear or quadratic. */
export function rowSizes({ A, rowQ }: ProblemData): Float64Array {
  return summed(A.rows, (kernels, workspace, { value }) =>
    kernels.sizeRows(copyColumns(workspace, A), copyTriangles(workspace, rowQ), value),
  ).value;
}
