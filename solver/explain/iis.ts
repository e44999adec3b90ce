// Reduction to an irreducible infeasible subsystem. One certificate is only ever exchanged for another that is proven.
import type { SolveAux } from "../model/hooks.js";
import { phaseOne, type Subsystem } from "../model/phase-one.js";
import { ENTRYWISE } from "../model/tolerances.js";
import { largestMagnitude, type Vectors } from "../model/vectors.js";
import { checkInfeasibility } from "../proof/certificates.js";
import { weightedGradients } from "../proof/products.js";
import { tidyCertificate } from "../proof/tidy.js";
import { Budget, FOR_A_CERTIFICATE, NOISE_LEVELS, tieBreaker } from "./auxiliary.js";
import type { Limit, Limits } from "./limits.js";

const BUDGET = 4;
/** Another round follows one that kept less than this share of the rows and cones. */
const PROGRESS = 0.8;
/** Deleting members one by one will not make a larger conflict than this readable. */
const MOST_TO_FILTER = 100;

/** A certificate with as few members as a bounded number of solves can find. */
export function reduceToIis(limits: Limits, given: Vectors, solveAux: SolveAux): Vectors {
  const { problem } = limits;
  const budget = new Budget(problem, solveAux, BUDGET);
  const lean = leanCertificate(limits, given, problem);
  let best = lean && limits.of(lean).length <= limits.of(given).length ? lean : given;

  /**
   * The duals of phase 1 are the subsystem's certificate of least weighted 1-norm. With linear rows that is a vertex of
   * the set of certificates, whose members form an IIS (Gleeson and Ryan, 1990).
   */
  const attempt = (subsystem: Subsystem): Vectors | undefined => {
    if (budget.isSpent) return undefined;
    const slope = (type: Limit["type"], index: number, side: number): number =>
      type === "variable" ? 0 : limits.size({ type, index }) * tieBreaker(2 * index + +(side < 0));
    const auxiliary = phaseOne(problem, slope, subsystem);
    const solution = budget.solve(auxiliary.problem, FOR_A_CERTIFICATE);
    if (solution.variables.values.length === 0) return undefined;
    const weights = auxiliary.recover(solution);
    const found = leanCertificate(limits, weights, subsystem);
    if (found && limits.of(found).length < limits.of(best).length) best = found;
    return weights;
  };

  // A solve's weights may be too noisy to pass the proof, and still show which rows to keep for the next.
  let kept = limits.of(best).filter(({ type }) => type !== "variable");
  for (let before = Infinity; kept.length > 1 && kept.length < PROGRESS * before; ) {
    before = kept.length;
    const bothSides = kept.flatMap((limit) => [limit, { ...limit, weight: -limit.weight }]);
    const weights = attempt({ ...limits.subsystem(bothSides), lower: problem.lower, upper: problem.upper });
    kept = weights ? limits.of(limits.aboveNoise(weights, ENTRYWISE)) : [];
  }

  // With a quadratic row or a cone that need not be irreducible, so the deletion filter follows (Chinneck and Dravnieks,
  // 1991): the conflict is tried without each member in turn, the lightest first and bounds last.
  const members = limits.of(best);
  if (members.length > MOST_TO_FILTER || !members.some((limit) => limits.isNonlinear(limit))) return best;
  members.sort(
    (a, b) => +(a.type === "variable") - +(b.type === "variable") || Math.abs(a.weight) - Math.abs(b.weight),
  );
  for (const member of members) {
    const current = limits.of(best);
    const others = current.filter(({ type, index }) => type !== member.type || index !== member.index);
    if (others.length < current.length && others.some(({ type }) => type !== "variable"))
      attempt(limits.subsystem(others));
  }
  return best;
}

/** The certificate on these bounds that keeps the fewest of the weights and still passes the proof, if any does. */
function leanCertificate(
  limits: Limits,
  weights: Vectors,
  { lower, upper }: Pick<Subsystem, "lower" | "upper">,
): Vectors | undefined {
  const { problem } = limits;
  for (const level of NOISE_LEVELS) {
    const { x, y, z, w } = tidyCertificate({ ...problem, lower, upper }, limits.aboveNoise(weights, level));
    const { terms } = weightedGradients(problem, { x, y, w });
    const unit = Math.max(...[y, z, w].map(largestMagnitude)) || 1;
    const candidate = {
      x,
      y: y.map((weight) => weight / unit),
      // A bound that only absorbs an error which the proof forgives is no member.
      z: z.map((weight, j) => (Math.abs(weight) > 0.5 * ENTRYWISE * terms[j] ? weight / unit : 0)),
      w: w.map((weight) => weight / unit),
    };
    if (checkInfeasibility(problem, candidate).holds) return candidate;
  }
  return undefined;
}
