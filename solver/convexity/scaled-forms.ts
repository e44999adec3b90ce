import { analyse, type LayoutCache } from "../linalg/analysis.js";
import { dot } from "../linalg/products.js";
import type { Workspace } from "../linalg/workspace.js";
import type { Form } from "./form.js";
import { ScaledForms } from "./kernels.generated.js";

const POWER_STEPS = 60;

export interface FactorContext {
  readonly workspace: Workspace;
  readonly threads: number;
  readonly cache?: LayoutCache;
  /** Scratch, one entry a variable. If it lies in the workspace, it is not copied for each matrix. */
  readonly column: Int32Array;
}

/** Lends the forms' matrix to `work`, and frees it afterwards. */
export function withScaledForms<Result>(
  forms: readonly Form[],
  { workspace, threads, cache, column }: FactorContext,
  work: (matrix: ScaledForms) => Result,
): Result {
  return workspace.scoped(() => {
    const entries = forms.reduce((sum, { value }) => sum + value.length, 0);
    const most = forms.reduce((sum, { value }) => sum + Math.min(column.length, 2 * value.length), 0);
    const matrix = ScaledForms.create(workspace, most, entries, column);
    for (const { i, j, value, sign } of forms) workspace.scoped(() => matrix.append(i, j, value, sign));
    if (matrix.wrongEntry < 0 && matrix.size > 0)
      matrix.prepare(analyse(workspace, matrix.pattern(), 1, cache), threads);
    return work(matrix);
  });
}

/** The 2-norm, from below, by the power method. */
export function normOf(matrix: ScaledForms): number {
  let vector = Float64Array.from({ length: matrix.size }, (_, k) => 0.5 + Math.sin(k * k + 1));
  let norm = 0;
  for (let step = 0, previous = 0; step <= 5 || (step < POWER_STEPS && norm > previous * (1 + 1e-4)); step++) {
    const image = matrix.$workspace.scoped(() => matrix.multiply(vector).slice());
    const length = Math.sqrt(dot(image, image));
    [previous, norm] = [norm, length / Math.sqrt(dot(vector, vector))];
    vector = image.map((entry) => entry / length);
  }
  return Math.max(1, norm);
}
