import type { LayoutCache } from "../linalg/analysis.js";
import type { Workspace } from "../linalg/workspace.js";
import { type Problem, senseSign } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import { type Direction, type DoubtfulForm, type Form, objectiveForm, rowForm } from "./form.js";
import type { ScaledForms } from "./kernels.generated.js";
import { refusal, subjectOf } from "./refusal.js";
import { normOf, withScaledForms } from "./scaled-forms.js";

/** The size of wrong curvature is found to within this factor. */
const BRACKET = 1.1;
const FAINTEST = 1e-100;
/** Entries rounded to two or three digits, as daily covariances are at six decimals, give wrong curvature up to this. */
const LIKE_ROUNDING = 1e-2;
const FORMS_WARNED_OF = 5;

export interface ConvexityReport {
  readonly warnings: string[];
  /** The worst first. Unless this is empty, the outcome has to pass `settleCurvature`. */
  readonly doubtful: readonly DoubtfulForm[];
}

interface Measured extends DoubtfulForm {
  /** For a form that is refused: a direction of wrong curvature, and the least tolerance known to accept it. */
  readonly excess?: { readonly direction: Direction; readonly tolerance: number };
}

/** Throws a `nonconvex` ProblemError unless the objective and every bounded row curve the right way. */
export function checkConvexity(
  problem: Problem,
  { convexityTolerance, threads }: Settings,
  workspace: Workspace,
  cache?: LayoutCache,
): ConvexityReport {
  const forms = formsToCheck(problem);
  if (forms.length === 0) return { warnings: [], doubtful: [] };
  return workspace.scoped(() => {
    const context = { workspace, threads, cache, column: workspace.ints(problem.c.length) };
    if (withScaledForms(forms, context, (matrix) => matrix.isAbove(0))) return { warnings: [], doubtful: [] };

    const doubtful: Measured[] = [];
    for (const form of forms) {
      const measured = withScaledForms([form], context, (matrix) => measure(problem, form, matrix, convexityTolerance));
      if (measured) doubtful.push(measured);
      if (measured?.excess && measured.excess.tolerance > LIKE_ROUNDING) break;
    }
    refuseTheWorst(problem, doubtful);
    doubtful.sort((a, b) => b.size - a.size);
    return { warnings: warningsOf(problem, doubtful), doubtful };
  });
}

/** All but those that are only squares of the right sign. No form passes with both signs, as a range would ask. */
function formsToCheck(problem: Problem): Form[] {
  const { Q, rowQ, rowLower, rowUpper } = problem;
  const sense = senseSign(problem);
  let p = 0;
  while (p < Q.value.length && Q.start[Q.index[p]] === p && sense * Q.value[p] > 0) p++;
  const forms = p < Q.value.length ? [objectiveForm(problem)] : [];
  for (let row = 0; rowQ.start[row] < rowQ.value.length; row++) {
    for (let sign = 1; sign >= -1; sign -= 2) {
      if (!Number.isFinite((sign > 0 ? rowUpper : rowLower)[row])) continue;
      p = rowQ.start[row];
      while (p < rowQ.start[row + 1] && rowQ.i[p] === rowQ.j[p] && sign * rowQ.value[p] > 0) p++;
      if (p < rowQ.start[row + 1]) forms.push(rowForm(problem, row, sign));
    }
  }
  return forms;
}

/** Brackets the form's least eigenvalue, by bisecting its logarithm. Undefined if it is only rounding error. */
function measure(problem: Problem, form: Form, matrix: ScaledForms, tolerance: number): Measured | undefined {
  if (matrix.wrongEntry >= 0) throw refusal(problem, form, wrongPair(form, matrix.wrongEntry));
  if (matrix.isAbove(0)) return undefined;
  // A product with a variable that has no square counts by its own size, which is more than its curvature.
  const { variable, scale, bareProduct: product } = matrix;
  const norm = normOf(matrix);
  const isWithin = matrix.isAbove(tolerance * norm);
  // Rounding cannot hide the curvature of such a product, however faint.
  const least = product > 0 ? FAINTEST : matrix.rounding[0];
  let [tooLittle, enough] = isWithin ? [least, tolerance * norm] : [Math.max(least, tolerance * norm), 2 * norm];
  while (enough > BRACKET * tooLittle) {
    const middle = Math.sqrt(enough * tooLittle);
    if (matrix.isAbove(middle)) enough = middle;
    else tooLittle = middle;
  }
  const squares = new Map(Array.from({ length: matrix.size }, (_, k) => [variable[k], enough / scale[k] ** 2]));
  const measured = { form, squares, size: Math.sqrt(enough * tooLittle) / norm };
  if (isWithin && product <= tolerance) return measured;
  matrix.isAbove(tooLittle);
  const direction = { variables: variable.slice(0, matrix.size), weights: matrix.wrongDirection().slice() };
  return { ...measured, excess: { direction, tolerance: Math.max(enough / norm, product) } };
}

/** For a product, fixes the variable with the smaller square at 1, and moves the other against it. */
function wrongPair({ sign, i, j, value }: Form, p: number): Direction {
  if (i[p] === j[p]) return { variables: [i[p]], weights: [1] };
  const squareOf = (k: number): number => Math.abs(value.find((_, q) => i[q] === k && j[q] === k) ?? 0);
  const [flat, curved] = squareOf(i[p]) < squareOf(j[p]) ? [i[p], j[p]] : [j[p], i[p]];
  return {
    variables: [flat, curved],
    weights: [1, (-sign * value[p]) / Math.max(squareOf(curved), Math.abs(value[p]))],
  };
}

function refuseTheWorst(problem: Problem, measured: readonly Measured[]): void {
  const refused = measured.flatMap(({ excess, ...rest }) => (excess ? [{ ...rest, ...excess }] : []));
  if (refused.length === 0) return;
  const { form, size, direction, tolerance } = refused.reduce((a, b) => (b.tolerance > a.tolerance ? b : a));
  const digit = 10 ** Math.floor(Math.log10(tolerance));
  const remedy =
    " That looks like rounding in the data: write them with more digits, or set the convexity tolerance to " +
    `${((Math.floor(tolerance / digit) + 1) * digit).toExponential(0)}, which accepts it unless it changes the answer.`;
  throw refusal(
    problem,
    form,
    direction,
    `Its matrix has ${curvature(size)}.${tolerance > LIKE_ROUNDING ? "" : remedy}`,
  );
}

function curvature(size: number): string {
  return `wrong curvature of about ${size.toExponential(1)} of its norm, when scaled to a unit diagonal`;
}

function warningsOf(problem: Problem, doubtful: readonly DoubtfulForm[]): string[] {
  const warnings = doubtful
    .slice(0, FORMS_WARNED_OF)
    .map(
      ({ form, size }) =>
        `${subjectOf(problem, form)} is slightly non-convex: its matrix has ${curvature(size)}. ` +
        "This is within the convexity tolerance, and is taken as rounding.",
    );
  const rest = doubtful.length - FORMS_WARNED_OF;
  if (rest > 0) {
    const most = doubtful[FORMS_WARNED_OF].size.toExponential(1);
    warnings.push(`Wrong curvature of at most ${most} is taken as rounding in ${rest} more of the problem's matrices.`);
  }
  return warnings;
}
