import type { GoalFields } from "../ipm/kernels.generated.js";
import type { Data } from "../model/kernels.generated.js";
import { placeProblem, readPlaced } from "../model/placed.js";
import type { ProblemData } from "../model/problem.js";
import { recessionProblem } from "../model/recession.js";
import { type Candidate, type Claim, zeroVectors } from "../model/vectors.js";
import { postsolve, presolve } from "../presolve/presolve.js";
import { objectiveUnit } from "../proof/kernels.generated.js";
import type { OptimalityProof } from "../proof/optimality.js";
import { isDoubtful } from "./answer.js";
import { feasibilityProblem } from "./feasibility.js";
import { cancelsAt, recentre } from "./recentre.js";

/** What an attempt starts from: the presolved problem, and points of the attempts before it. */
interface Given {
  readonly data: Data;
  readonly goal: GoalFields;
  readonly best: Float64Array | undefined;
  /** Of the points that were feasible, the one with the best objective. */
  readonly furthest: Float64Array | undefined;
}

/** What an attempt solves, and the way from its candidates to those of the presolved problem. */
export interface Formulation {
  readonly data: Data;
  readonly goal: GoalFields;
  /** A point that guides the scaling. */
  readonly near?: Float64Array;
  restore(candidate: Candidate): Candidate | undefined;
}

/** One run of the method. Its name is the `route` of its iterations. */
export interface Attempt {
  readonly name: string;
  readonly homogeneous: boolean;
  /** Iterations without progress before the method gives up. */
  readonly patience: number;
  formulate(given: Given): Formulation;
  /** Whether it is still worth making when a point has passed this proof. */
  mayOverturn(proof: OptimalityProof): boolean;
}

const PLAIN = { homogeneous: false, patience: 12 };
const EMBEDDED = { homogeneous: true, patience: 30 };
/** A certificate's errors must be far smaller than an optimum's, so the problem that gives one is solved this far. */
const CERTIFICATE_TOLERANCE = 1e-12;

/** In order. Nearly every problem that has an optimum ends in the first, and the next two look only for certificates. */
export const ATTEMPTS: readonly Attempt[] = [
  { name: "direct", ...PLAIN, formulate: asGiven, mayOverturn: () => true },
  {
    name: "feasibility",
    ...PLAIN,
    formulate: recentred(forCertificate("primal_infeasible", feasibilityProblem)),
    mayOverturn: ({ doubts }) => doubts.violation > 1,
  },
  {
    name: "ray",
    ...PLAIN,
    formulate: forCertificate("dual_infeasible", recessionProblem),
    mayOverturn: ({ doubts }) => doubts.ray > 1,
  },
  { name: "homogeneous", ...EMBEDDED, formulate: recentred(rescaled), mayOverturn: isDoubtful },
];

/** From a start. It gives up soon, since a cold start follows. */
export const WARM: Attempt = { ...ATTEMPTS[0], name: "warm", patience: 4 };

function asGiven({ data, goal }: Given): Formulation {
  return { data, goal, restore: (candidate) => candidate };
}

/** Solves another problem, whose optimum is a certificate. Its first variables and rows are the given ones. */
function forCertificate(certificate: Claim, formulate: (given: ProblemData) => ProblemData): Attempt["formulate"] {
  return ({ data: given, best }) => {
    const workspace = given.$workspace;
    const problem = formulate(readPlaced(given));
    const trail = presolve(workspace, placeProblem(workspace, problem));
    // A conflict lies near the best point, whose size the data may not show. A ray lies in the unit box.
    const guide = zeroVectors(problem);
    if (best && certificate === "primal_infeasible") guide.x.set(best);
    const near = guide.x.some(Boolean) ? trail.forward(guide).x : undefined;
    const { rows, columns } = given.A;
    const data = trail.reduced;
    const limits = { tolerance: CERTIFICATE_TOLERANCE, absoluteTolerance: Infinity, statedConstant: 0 };
    const restore = (candidate: Candidate): Candidate | undefined => {
      if (candidate.claim !== "optimal") return undefined;
      const { x, y, z, w } = postsolve(trail, candidate).vectors;
      return {
        claim: certificate,
        vectors: { x: x.slice(0, columns), y: y.slice(0, rows), z: z.slice(0, columns), w },
      };
    };
    return {
      data,
      near,
      goal: { ...limits, forCertificate: true, objectiveUnit: objectiveUnit(workspace, data.Q, data.c) },
      restore,
    };
  };
}

function rescaled(given: Given): Formulation {
  return { ...asGiven(given), near: given.furthest ?? given.best };
}

/** First moves the origin to the best point, if a quadratic row's terms cancel there. */
function recentred(formulate: Attempt["formulate"]): Attempt["formulate"] {
  return (given) => {
    const { data, best: origin } = given;
    const problem = origin && data.rowQ.value.length > 0 && readPlaced(data);
    if (!problem || !cancelsAt(problem, origin)) return formulate(given);
    const inner = formulate({
      ...given,
      data: placeProblem(data.$workspace, recentre(problem, origin)),
      best: undefined,
      furthest: undefined,
    });
    return {
      ...inner,
      restore: (candidate) => {
        const moved = inner.restore(candidate);
        if (!moved || moved.claim === "dual_infeasible") return moved;
        const { x, y, z, w } = moved.vectors;
        return { ...moved, vectors: { x: x.map((value, j) => value + origin[j]), y, z, w } };
      },
    };
  };
}
