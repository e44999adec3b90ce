import { SolveError } from "./kernels/slots.js";
import type { Allowance } from "./linear-system.js";

const FIRST = 1e-9;
const LEAST = 1e-20;
const MOST = 1e-2;
const STEEPEST_FALL = 0.01;
const STEEPEST_RISE = 30;
// Errors are multiples of what is allowed.
/** Well under 1, since the next iteration will allow less. */
const AIM = 0.01;
/** Rounding this large says only that the factor is ruined, and not which shift is to blame. */
const RUINED = 1e8;
const LEAST_AFTER_RUIN = 1e-13;

/**
 * The regularising shifts of the variables' and the rows' diagonals. A shift is itself an error in its own equations,
 * while its inverse magnifies rounding, mostly in the other's. A residual shows the two apart, so each shift is steered
 * to where they balance.
 */
export class Shifts {
  readonly state = { variables: FIRST, rows: FIRST };

  /** From the errors of a solve before refinement. */
  adapt(errors: Float64Array, allowed: Allowance, wrongPivots: number): void {
    const { state } = this;
    const inVariables = errors[SolveError.VariableRounding] / allowed.variables;
    const inRows = errors[SolveError.RowRounding] / allowed.rows;
    const own = wrongPivots > 0 ? 1 : 0.1;
    const ofVariables = errors[SolveError.VariableShift] / allowed.variables;
    state.variables = balanced(state.variables, ofVariables, Math.max(inRows, own * inVariables));
    state.rows = balanced(state.rows, errors[SolveError.RowShift] / allowed.rows, Math.max(inVariables, own * inRows));
  }

  /** After a solve that refinement could not save. Returns whether to factor again with the new shifts. */
  mend(errors: Float64Array, allowed: Allowance, wrongPivots: number): boolean {
    const { state } = this;
    const { variables, rows } = state;
    const worst = (ofVariables: SolveError, ofRows: SolveError): number =>
      Math.max(errors[ofVariables] / allowed.variables, errors[ofRows] / allowed.rows);
    const rounding = worst(SolveError.VariableRounding, SolveError.RowRounding);
    if (rounding < 0.3 * worst(SolveError.Variables, SolveError.Rows)) return false;
    if (rounding < RUINED) this.adapt(errors, allowed, wrongPivots);
    else {
      state.variables = Math.min(MOST, Math.max(LEAST_AFTER_RUIN, STEEPEST_RISE * variables));
      state.rows = Math.min(MOST, Math.max(LEAST_AFTER_RUIN, STEEPEST_RISE * rows));
    }
    return state.variables > 3 * variables || state.rows > 3 * rows;
  }
}

/** Moves towards the balance, but only while the larger of the two errors matters. */
function balanced(shift: number, ownError: number, rounding: number): number {
  const balance = Math.sqrt(rounding / ownError);
  const factor =
    balance < 1
      ? Math.min(1, Math.max(balance, AIM / ownError, STEEPEST_FALL))
      : Math.max(1, Math.min(balance, rounding / (10 * AIM), STEEPEST_RISE));
  return Math.max(LEAST, Math.min(MOST, shift * (factor || 1)));
}
