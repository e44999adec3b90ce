import { finite } from "./pairs";

const FIRST: f64 = 1e-9;
const LEAST: f64 = 1e-20;
const MOST: f64 = 1e-2;
const STEEPEST_FALL: f64 = 0.01;
const STEEPEST_RISE: f64 = 30;
/** An error well under what is allowed, since the next iteration will allow less. */
const AIM: f64 = 0.01;
/** Rounding this large says only that the factorisation broke down, and not which block is to blame. */
const BREAKDOWN: f64 = 1e8;
const LEAST_AFTER_BREAKDOWN: f64 = 1e-13;

/** A solve's largest error in the variables' or the rows' equations, and its two causes, as multiples of what is allowed. */
@unmanaged
export class SolveError {
  total!: f64;
  ofRegularisation!: f64;
  ofRounding!: f64;
}

/**
 * The primal and dual regularisation, added to the variables' diagonal and taken from the rows' (Altman and Gondzio,
 * 1999). Each is an error in its own equations, while its inverse magnifies rounding, mostly in the other's. A residual
 * shows the two apart, so each is steered to where they balance.
 */
@unmanaged
export class Regularisation {
  primal: f64 = FIRST;
  dual: f64 = FIRST;

  /** From the errors of a solve before refinement. */
  adapt(variables: SolveError, rows: SolveError, wrongPivots: i32): void {
    const own = wrongPivots > 0 ? 1.0 : 0.1;
    this.primal = balanced(this.primal, variables.ofRegularisation, max(rows.ofRounding, own * variables.ofRounding));
    this.dual = balanced(this.dual, rows.ofRegularisation, max(variables.ofRounding, own * rows.ofRounding));
  }

  /** After a solve that refinement could not save. Returns whether to factor again with the new values. */
  raise(variables: SolveError, rows: SolveError, wrongPivots: i32): bool {
    const primal = this.primal;
    const dual = this.dual;
    const rounding = max(variables.ofRounding, rows.ofRounding);
    if (rounding < 0.3 * max(variables.total, rows.total)) return false;
    if (rounding < BREAKDOWN) this.adapt(variables, rows, wrongPivots);
    else {
      this.primal = min(MOST, max(LEAST_AFTER_BREAKDOWN, STEEPEST_RISE * primal));
      this.dual = min(MOST, max(LEAST_AFTER_BREAKDOWN, STEEPEST_RISE * dual));
    }
    return this.primal > 3 * primal || this.dual > 3 * dual;
  }
}

/** Moves towards the balance, but only while the larger of the two errors matters. */
function balanced(value: f64, ownError: f64, rounding: f64): f64 {
  const balance = sqrt(rounding / ownError);
  const factor =
    balance < 1
      ? min(1, max(max(balance, AIM / ownError), STEEPEST_FALL))
      : max(1, min(min(balance, rounding / (10 * AIM)), STEEPEST_RISE));
  return max(LEAST, min(MOST, finite(factor) ? value * factor : value));
}
