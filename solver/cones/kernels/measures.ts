/** Of an iterate. Norms are largest-entry norms of the scaled problem; those named stated are in the user's units. */
@unmanaged
export class Measures {
  objective!: f64;
  linearCost!: f64;
  complementarity!: f64;
  /** What the residuals add to the gap: with their signs, and without cancellation, which bounds their effect. */
  residualGap!: f64;
  residualEffect!: f64;
  primal!: f64;
  dual!: f64;
  primalSize!: f64;
  dualSize!: f64;
  statedPrimal!: f64;
  statedDual!: f64;
  statedPrimalSize!: f64;
  statedDualSize!: f64;
  sumOfValues!: f64;
  sumOfDuals!: f64;
  /** The error and the objective of the duals, read as a certificate of infeasibility. */
  farkasError!: f64;
  farkasObjective!: f64;
}
