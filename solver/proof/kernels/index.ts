export { firstCrossed, meanCost } from "./data";
export { sumObjective, tallyBounds, tallyStationarity } from "./optimality";
export {
  addCurvedPull,
  addLinearPull,
  addLinearRows,
  addQuadraticRows,
  addSymmetricProduct,
  sizeRows,
} from "./products";
