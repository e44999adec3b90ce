import type { ConflictMember, Explanation } from "../model/explanation.js";
import type { SolveAux } from "../model/hooks.js";
import { phaseOne, type Subsystem } from "../model/phase-one.js";
import type { Problem } from "../model/problem.js";
import type { Vectors } from "../model/vectors.js";
import { BOUND_DIGITS, inWords, LISTED, shortNumber } from "../model/wording.js";
import { Budget, FOR_A_CERTIFICATE } from "./auxiliary.js";
import { reduceToIis } from "./iis.js";
import { boundsOf, type Limit, Limits } from "./limits.js";

/** For each of the two figures of a repair. */
const BUDGET = 1;
/** A longer conflict gets figures only for this many of its rows and cones: one bound among many is not what to move. */
const MOST_REPAIRS = 10;

/** Reduces a proven certificate of infeasibility, names the limits that are left, and finds how far each must move. */
export function explainConflict(
  problem: Problem,
  given: Vectors,
  solveAux: SolveAux,
): { certificate: Vectors; explanation: Explanation } {
  const limits = new Limits(problem);
  const certificate = reduceToIis(limits, given, solveAux);
  const conflict = limits.of(certificate);
  const count = conflict.length;
  // Quadratic rows and cones come first, then the other rows: they are the limits that a user chose, and can move.
  const rank = (limit: Limit): number => (limits.isNonlinear(limit) ? 0 : limit.type === "row" ? 1 : 2);
  const listed = conflict
    .toSorted((a, b) => rank(a) - rank(b) || Math.abs(b.weight) - Math.abs(a.weight))
    .slice(0, LISTED);
  const named = inWords(
    listed.map((limit) => phrase(problem, limit)),
    count,
  );
  const summary = count === 1 ? `No point satisfies ${named}.` : `These ${count} limits cannot all hold: ${named}.`;

  const subsystem = limits.subsystem(conflict);
  const [ofConflict, ofWhole] = [0, 1].map(() => new Budget(problem, solveAux, BUDGET));
  const members = listed.map((limit, k): ConflictMember => {
    const member = memberOf(problem, limit);
    if (k >= MOST_REPAIRS || (count > MOST_REPAIRS && limit.type === "variable")) return member;
    const needed = nearestBound(limits, limit, ofConflict, subsystem);
    if (needed === undefined) return member;
    const sufficient = nearestBound(limits, limit, ofWhole);
    return { ...member, needed, ...(sufficient !== undefined && { sufficient }) };
  });
  return { certificate, explanation: { kind: "conflict", summary, members, count } };
}

/** The nearest value of the limit's bound at which a point meets the subsystem, or else the whole problem. */
function nearestBound(limits: Limits, limit: Limit, budget: Budget, subsystem?: Subsystem): number | undefined {
  if (budget.isSpent) return undefined;
  const [sign, size] = [Math.sign(limit.weight), limits.size(limit)];
  const slope = (type: Limit["type"], index: number, side: number): number =>
    type === limit.type && index === limit.index && side === sign ? size : 0;
  const { problem } = phaseOne(limits.problem, slope, subsystem);
  const { status, objective: t } = budget.solve(problem, { maxIterations: FOR_A_CERTIFICATE.maxIterations });
  return status === "optimal" && t && t > 0 ? memberOf(limits.problem, limit).bound - sign * size * t : undefined;
}

function memberOf(problem: Problem, limit: Limit): ConflictMember {
  const { type, index, weight } = limit;
  const names = { row: problem.rowNames, variable: problem.variableNames, cone: problem.cones?.names ?? [] };
  const bound = type === "cone" ? 0 : problem[boundsOf(limit)][index];
  return { type, name: names[type][index], side: weight > 0 ? "lower" : "upper", bound, weight: Math.abs(weight) };
}

function phrase(problem: Problem, limit: Limit): string {
  const { type, name, side, bound } = memberOf(problem, limit);
  if (type === "cone") return `cone "${name}"`;
  const isEquality = bound === problem[boundsOf({ ...limit, weight: -limit.weight })][limit.index];
  return `${type} "${name}" ${isEquality ? "=" : side === "lower" ? ">=" : "<="} ${shortNumber(bound, BOUND_DIGITS)}`;
}
