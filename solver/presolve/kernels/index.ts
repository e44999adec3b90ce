export { presolve } from "./presolve";
export { Trail } from "./trail";
