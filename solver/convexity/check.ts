import type { Workspace } from "../linalg/workspace.js";
import { OBJECTIVE } from "../model/builder.js";
import type { Problem } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import { withYardsticks } from "./flat.js";
import { type Form, objectiveForm, rowForm } from "./form.js";
import { refusal, subjectOf } from "./refusal.js";
import { type FactorContext, ScaledForms } from "./scaled-forms.js";
import { Screen } from "./screen.js";

/** The size of wrong curvature is found to within this factor. */
const BRACKET = 1.1;
const FAINTEST = 1e-100;
const FORMS_WARNED_OF = 5;

/** A form whose wrong curvature is above rounding error and within the tolerance. */
export interface DoubtfulForm {
  readonly form: Form;
  /** By variable, what the form needs added to its diagonal to be convex. */
  readonly squares: ReadonlyMap<number, number>;
  /** The variables that have no square of their own. */
  readonly flat?: ReadonlySet<number>;
  /** The wrong curvature, relative to the norm of the form scaled to a unit diagonal. */
  readonly size: number;
}

export interface ConvexityReport {
  readonly warnings: string[];
  /** The worst first. Unless this is empty, the outcome has to pass `settleCurvature`. */
  readonly doubtful: readonly DoubtfulForm[];
}

/** Throws a `nonconvex` ProblemError unless the objective and every bounded row curve the right way. */
export function checkConvexity(
  problem: Problem,
  settings: Settings,
  workspace: Workspace,
  cache?: Map<string, unknown>,
): ConvexityReport {
  const open = screenForms(problem, settings.convexityTolerance);
  if (open.length === 0) return { warnings: [], doubtful: [] };
  const context = { workspace, threads: settings.threads, position: new Int32Array(problem.c.length) };
  if (ScaledForms.with(open, { ...context, cache }, (matrix) => matrix.isAbove(0)))
    return { warnings: [], doubtful: [] };

  const doubtful = open.flatMap((form) => measure(problem, form, settings.convexityTolerance, context) ?? []);
  doubtful.sort((a, b) => b.size - a.size);
  return { warnings: warningsOf(problem, doubtful), doubtful };
}

/** The forms that only a factorisation can settle. */
function screenForms(problem: Problem, tolerance: number): Form[] {
  const { Q, rowQ, rowLower, rowUpper } = problem;
  const open: Form[] = [];
  if (Q.value.length + rowQ.value.length === 0) return open;
  const screen = new Screen(Q.columns);
  const examine = (form: Form): void => {
    const verdict = screen.judge(form);
    if (verdict === "convex") return;
    if (verdict === "open") return void open.push(form);
    const measurable = withYardsticks(form, tolerance);
    if (!measurable) throw refusal(problem, form, verdict);
    open.push(measurable);
  };
  examine(objectiveForm(problem));
  if (rowQ.value.length === 0) return open;
  for (let row = 0; row < rowLower.length; row++) {
    if (rowQ.start[row] === rowQ.start[row + 1]) continue;
    // No form passes with both signs, so this refuses every quadratic equality and range.
    if (rowUpper[row] < Infinity) examine(rowForm(problem, row, 1));
    if (rowLower[row] > -Infinity) examine(rowForm(problem, row, -1));
  }
  return open;
}

/** Brackets the form's least eigenvalue between rounding error and the tolerance, by bisecting its logarithm. */
function measure(problem: Problem, form: Form, tolerance: number, context: FactorContext): DoubtfulForm | undefined {
  return ScaledForms.with([form], context, (matrix) => {
    if (matrix.isAbove(0)) return undefined;
    const norm = matrix.norm();
    let enough = tolerance * norm;
    const stated = form.row === OBJECTIVE ? objectiveForm(problem) : rowForm(problem, form.row, form.sign);
    if (!matrix.isAbove(enough)) throw refusal(problem, stated, matrix.wrongDirection());
    // Rounding cannot hide the curvature of a flat variable, however faint.
    let tooLittle = form.flat ? FAINTEST : matrix.rounding[0];
    while (enough > BRACKET * tooLittle) {
      const middle = Math.sqrt(enough * tooLittle);
      if (matrix.isAbove(middle)) enough = middle;
      else tooLittle = middle;
    }
    return {
      form: stated,
      squares: squaresOf(form, enough),
      flat: form.flat,
      size: Math.sqrt(enough * tooLittle) / norm,
    };
  });
}

function squaresOf({ i, j, value, from, to }: Form, shift: number): Map<number, number> {
  const squares = new Map<number, number>();
  for (let p = from; p < to; p++) if (i[p] === j[p]) squares.set(j[p], shift * Math.abs(value[p]));
  return squares;
}

function warningsOf(problem: Problem, doubtful: readonly DoubtfulForm[]): string[] {
  const warnings = doubtful
    .slice(0, FORMS_WARNED_OF)
    .map(
      ({ form, size }) =>
        `${subjectOf(problem, form)} is slightly non-convex: scaled to a unit diagonal, its matrix has wrong curvature ` +
        `of about ${size.toExponential(1)} of its norm. This is within the convexity tolerance, and is taken as rounding.`,
    );
  const rest = doubtful.length - FORMS_WARNED_OF;
  if (rest > 0) {
    const most = doubtful[FORMS_WARNED_OF].size.toExponential(1);
    warnings.push(`Wrong curvature of at most ${most} is taken as rounding in ${rest} more of the problem's matrices.`);
  }
  return warnings;
}
