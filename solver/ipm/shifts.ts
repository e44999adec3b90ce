import { T } from "../tune.js";
import { SolveError } from "./kernels/slots.js";
import type { Allowance } from "./linear-system.js";

const FIRST = T("shift0", 1e-9);
const LEAST = T("shiftMin", 1e-20);
const MOST = T("shiftCap", 1e-6);
/** Well under what is allowed, since the next iteration will allow less. */
const AIM = T("aim", 0.01);
const P = { down: T("down", 0.01), up: T("up", 30) };

/**
 * The regularising shifts of the variables' and the rows' diagonals. A shift is itself an error in its own equations,
 * while its inverse magnifies rounding in the other's. A residual shows the two apart, so each shift is steered to where
 * they balance.
 */
export class Shifts {
  readonly state = { variables: FIRST, rows: FIRST };

  /** From the errors of a solve before refinement. Returns whether either shift rose. */
  adapt(errors: Float64Array, allowed: Allowance): boolean {
    const { state } = this;
    const { variables, rows } = state;
    state.variables = balanced(
      variables,
      errors[SolveError.VariableShift] / allowed.variables,
      errors[SolveError.RowRounding] / allowed.rows,
    );
    state.rows = balanced(
      rows,
      errors[SolveError.RowShift] / allowed.rows,
      errors[SolveError.VariableRounding] / allowed.variables,
    );
    return state.variables > 3 * variables || state.rows > 3 * rows;
  }

  /** After a factorisation that rounding has ruined, whose errors say nothing. */
  raise(): void {
    const { state } = this;
    state.variables = Math.min(MOST, Math.max(T("raiseMin", 1e-13), P.up * state.variables));
    state.rows = Math.min(MOST, Math.max(T("raiseMin", 1e-13), P.up * state.rows));
  }
}

function balanced(shift: number, ownError: number, rounding: number): number {
  const balance = Math.sqrt(rounding / ownError);
  const wanted =
    balance < 1
      ? Math.min(1, Math.max(balance, AIM / ownError))
      : Math.max(1, Math.min(balance, rounding / (10 * AIM)));
  return Math.max(LEAST, Math.min(MOST, shift * Math.max(P.down, Math.min(P.up, wanted || 1))));
}
