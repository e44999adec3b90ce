import { T } from "../tune.js";
import { SolveError } from "./kernels/slots.js";
import type { Allowance } from "./linear-system.js";

const FIRST = T("shift0", 1e-9);
const LEAST = T("shiftMin", 1e-18);
const MOST = 1e-4;

/**
 * The regularising shifts of the variables' and the rows' diagonals. A shift is itself an error in each solve, and too
 * small a shift lets rounding grow; the two can be told apart in a residual, so each shift follows what was measured.
 */
export class Shifts {
  readonly state = { variables: FIRST, rows: FIRST };

  /** From the errors of a solve before refinement. */
  adapt(errors: Float64Array, allowed: Allowance): void {
    const { state } = this;
    const rounding = Math.max(
      errors[SolveError.VariableRounding] / allowed.variables,
      errors[SolveError.RowRounding] / allowed.rows,
    );
    state.variables = adapted(state.variables, errors[SolveError.VariableShift] / allowed.variables, rounding);
    state.rows = adapted(state.rows, errors[SolveError.RowShift] / allowed.rows, rounding);
  }

  /** After a factorisation that rounding has ruined. Returns false if they can go no higher. */
  raise(): boolean {
    const { state } = this;
    if (state.variables >= MOST && state.rows >= MOST) return false;
    state.variables = Math.min(MOST, Math.max(T("raiseMin", 1e-13), T("raise", 30) * state.variables));
    state.rows = Math.min(MOST, Math.max(T("raiseMin", 1e-13), T("raise", 30) * state.rows));
    return true;
  }
}

/** Aims for an error well under what is allowed, since the next iteration allows less, but not under the rounding. */
function adapted(shift: number, ownError: number, rounding: number): number {
  const aim = T("aim", 0.01);
  const factor =
    rounding > aim ? Math.max(aim / ownError, Math.sqrt(rounding / ownError)) : Math.min(1, aim / ownError);
  const most = rounding > 1 ? T("up", 10) : 1;
  return Math.max(
    LEAST,
    Math.min(Math.max(shift, T("shiftCap", 1e-7)), shift * Math.max(T("down", 0.01), Math.min(most, factor || 1))),
  );
}
