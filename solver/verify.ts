import { auxiliarySolver } from "./attempts/auxiliary-solver.js";
import { checkConvexity } from "./convexity/check.js";
import { settleCurvature } from "./convexity/settle.js";
import { restateSquares } from "./convexity/squares.js";
import { withWorkspace } from "./linalg/workspace.js";
import { Clock } from "./model/clock.js";
import { asRefusal } from "./model/errors.js";
import type { Problem } from "./model/problem.js";
import { DEFAULT_SETTINGS } from "./model/settings.js";
import { type Solution, vectorsOf } from "./model/solution.js";
import type { Claim } from "./model/vectors.js";
import type { Proof } from "./proof/checks.js";
import { findCrossedBounds } from "./proof/crossed-bounds.js";
import { verifySolution } from "./proof/verify.js";

/** The proof of a saved solution, and the convexity on which it rests: a saddle point passes the proof alone. */
export function verifyAnswer(stated: Problem, solution: Solution): Proof {
  const problem = restateSquares(stated);
  const proof = verifySolution(problem, solution);
  if (!proof.holds || findCrossedBounds(problem)) return proof;
  const settings = { ...DEFAULT_SETTINGS, ...solution.settings, threads: 1 };
  const answer = { claim: solution.status as Claim, vectors: vectorsOf(solution) };
  try {
    withWorkspace((workspace) => {
      const solveAux = auxiliarySolver(settings, { workspace, clock: new Clock(), threads: 1 });
      settleCurvature(problem, checkConvexity(problem, settings, workspace), answer, settings, solveAux, workspace);
    });
    return proof;
  } catch (error) {
    return { ...proof, holds: false, failures: [asRefusal(error).message] };
  }
}
