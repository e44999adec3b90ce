import type { SparseMatrix } from "../linalg/sparse.js";
import { withWorkspace } from "../linalg/workspace.js";
import type { ProblemData, RowQuadratics } from "../model/problem.js";
import type { Vectors } from "../model/vectors.js";
import { Sums as PlacedSums, sizeRows } from "./kernels.generated.js";

/** A vector of sums, and for each the sum of its terms' magnitudes: the yardstick for its error. */
export interface Sums {
  readonly value: Float64Array;
  readonly terms: Float64Array;
}

const NO_SUMS: Sums = { value: new Float64Array(0), terms: new Float64Array(0) };

export function readSums(sums: PlacedSums): Sums {
  return sums.length === 0 ? NO_SUMS : { value: sums.rounded().slice(), terms: sums.terms.slice() };
}

/** In twice the precision, for terms that cancel, as a certificate's do. */
export function summed(length: number, add: (sums: PlacedSums) => PlacedSums): Sums {
  return withWorkspace((workspace) => readSums(add(PlacedSums.create(workspace, length, true))));
}

export function product(A: SparseMatrix, x: Float64Array): Sums {
  return summed(A.rows, (sums) => sums.addProduct(A, x));
}

/** Qx, for a Q given by its lower triangle. */
export function symmetricProduct(Q: SparseMatrix, x: Float64Array): Sums {
  return summed(Q.columns, (sums) => sums.addSymmetricProduct(Q, x));
}

/** The constraints' gradients, weighted by their duals: Σ yᵢ(aᵢ + Qᵢx) + Fᵀw. */
export function weightedGradients({ A, rowQ, cones }: ProblemData, { x, y, w }: Omit<Vectors, "z">): Sums {
  return summed(A.columns, (sums) => {
    sums.addTransposedProduct(A, y).addQuadraticGradients(rowQ, x, y);
    return cones ? sums.addTransposedProduct(cones.F, w) : sums;
  });
}

/** The largest coefficient of each row, linear or quadratic. */
export function rowSizes({ A, rowQ }: { readonly A: SparseMatrix; readonly rowQ?: RowQuadratics }): Float64Array {
  return withWorkspace((workspace) => sizeRows(workspace, A, rowQ).slice());
}
