export { assemble, countSides, listSides, locateTerms } from "./assemble";
export { bendSlacks, liftMultipliers, secondOrderTerms } from "./curvature";
export { buildRightSide, completeMatrix, shiftDiagonal, weighSides } from "./newton";
export { addMultiple, largestMagnitude, setMultiple } from "./pairs";
export { activeRightSide, guessActive, holdActive, reviseActive, snapToBounds, takeActiveStep } from "./polish";
export { blockingSide, findReach, recoverRowSides, recoverVariableSides } from "./recovery";
export { multiply, solveResidual, weightedDot } from "./refinement";
export { measureRows, measureSides, measureVariables, multiplyOut } from "./residuals";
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
