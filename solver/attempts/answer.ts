import type { Data } from "../model/kernels.generated.js";
import { type Problem, senseSign } from "../model/problem.js";
import type { Settings } from "../model/settings.js";
import { AIMED_SHARE, DATA_ROUNDING } from "../model/tolerances.js";
import { type Candidate, inSense, type Vectors, zeroVectors } from "../model/vectors.js";
import { checkInfeasibility, checkRay } from "../proof/certificates.js";
import { checkMinimum, checkOptimality, type OptimalityProof } from "../proof/optimality.js";
import { tidyCertificate, tidyRay } from "../proof/tidy.js";

/** A point of the stated problem, in its own sense, with what the proof made of it. */
export interface CheckedPoint {
  readonly claim: "optimal";
  readonly vectors: Vectors;
  readonly proof: OptimalityProof;
}

export interface Certificate {
  readonly claim: "primal_infeasible" | "dual_infeasible";
  readonly vectors: Vectors;
  /** Whether it rests on less than the rounding of the data, so that a point within the tolerance is the better answer. */
  readonly faint?: boolean;
}

export type Answer = CheckedPoint | Certificate;

export function checkPoint(problem: Problem, vectors: Vectors, settings: Settings): CheckedPoint {
  return { claim: "optimal", vectors, proof: checkOptimality(problem, vectors, settings) };
}

/** A point of a minimisation that lies in the workspace, checked, and copied out in the problem's own sense. */
export function checkPlacedPoint(problem: Problem, data: Data, vectors: Vectors, settings: Settings): CheckedPoint {
  const proof = checkMinimum(data, vectors, settings, senseSign(problem));
  const { x, y, z, w } = vectors;
  return {
    claim: "optimal",
    vectors: inSense(problem, { x: x.slice(), y: y.slice(), z: z.slice(), w: w.slice() }),
    proof,
  };
}

/** Tidies a candidate of the stated size, and gives it back if it passes the proof. */
export function proveCertificate(problem: Problem, { claim, vectors }: Candidate): Certificate | undefined {
  const { x, y, w } = vectors;
  if (claim === "dual_infeasible") {
    const ray = tidyRay(problem, x);
    const proof = checkRay(problem, ray);
    return proof.holds ? { claim, vectors: { ...zeroVectors(problem), x: ray } } : undefined;
  }
  const certificate = tidyCertificate(problem, {
    x: x.map((value) => (problem.rowQ.value.length > 0 ? value : 0)),
    y,
    w,
  });
  const { holds, margin } = checkInfeasibility(problem, certificate);
  return holds ? { claim: "primal_infeasible", vectors: certificate, faint: margin < DATA_ROUNDING } : undefined;
}

/** Whether there is no reason to look for a better answer. */
export function isFinal(answer: Answer): boolean {
  return answer.claim === "optimal" ? answer.proof.holds && answer.proof.doubt <= 1 : !answer.faint;
}

/** Whether, with no certificate to be found, the errors could still hide a far better point. */
export function isDoubtful({ doubt }: OptimalityProof): boolean {
  return doubt > 1 / AIMED_SHARE;
}
