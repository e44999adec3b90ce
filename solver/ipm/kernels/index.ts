export { assemble, countSides, listSides, locateTerms } from "./assemble";
export { bendSlacks, liftMultipliers, secondOrderTerms } from "./curvature";
export { buildRightSide, completeMatrix, recoverSides, shiftDiagonal, weighSides } from "./newton";
export { activeRightSide, guessActive, holdActive, reviseActive, snapToBounds, takeActiveStep } from "./polish";
export { addMultiple, largestMagnitude, multiply, solveResidual, weightedDot } from "./refinement";
export { measureConstraints, measureVariables, multiplyOut } from "./residuals";
export {
  applyScaling,
  balanceSweep,
  changeUnits,
  equilibratePass,
  meanBound,
  meanLogarithm,
  takeLogarithms,
  unscale,
} from "./scaling";
export { aimAtGradient, aimNearZero, centreStart } from "./start";
export {
  advance,
  aimAtCentre,
  aimAtOutliers,
  aimAtZero,
  meanProduct,
  shareResiduals,
} from "./step";
