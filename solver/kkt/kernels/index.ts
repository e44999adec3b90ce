export { Model, Point } from "./model";
export { Regularisation, SolveError } from "./regularisation";
export { KktSystem } from "./system";
export { ScaledProblem } from "./units";
