import { T } from "../tune.js";
import { SolveError } from "./kernels/slots.js";
import type { Allowance } from "./linear-system.js";

const FIRST = T("shift0", 1e-9);
const LEAST = T("shiftMin", 1e-20);
const MOST = T("shiftCap", 1e-2);
/** Well under what is allowed, since the next iteration will allow less. */
const AIM = T("aim", 0.01);
const P = { own: T("own", 0.1), ownWrong: T("ownWrong", 1), down: T("down", 0.01), up: T("up", 30) };

/**
 * The regularising shifts of the variables' and the rows' diagonals. A shift is itself an error in its own equations,
 * while its inverse magnifies rounding in the other's. A residual shows the two apart, so each shift is steered to where
 * they balance.
 */
export class Shifts {
  readonly state = { variables: FIRST, rows: FIRST };

  /** From the errors of a solve before refinement. Returns whether either shift rose. */
  adapt(errors: Float64Array, allowed: Allowance, wrongPivots: number): boolean {
    const { state } = this;
    const { variables, rows } = state;
    const inVariables = errors[SolveError.VariableRounding] / allowed.variables;
    const inRows = errors[SolveError.RowRounding] / allowed.rows;
    const own = wrongPivots > 0 ? P.ownWrong : P.own;
    state.variables = balanced(
      variables,
      errors[SolveError.VariableShift] / allowed.variables,
      Math.max(inRows, own * inVariables),
    );
    state.rows = balanced(rows, errors[SolveError.RowShift] / allowed.rows, Math.max(inVariables, own * inRows));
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
