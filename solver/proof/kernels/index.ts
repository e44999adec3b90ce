export { ConeErrors } from "./cones";
export { Optimality } from "./optimality";
export { objectiveUnit, sizeRows } from "./sizes";
export { Sums } from "./sums";
