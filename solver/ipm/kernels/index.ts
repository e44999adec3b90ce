export { InteriorPoint, MethodState } from "./interior-point";
export { Goal, Progress, Stagnation } from "./termination";
