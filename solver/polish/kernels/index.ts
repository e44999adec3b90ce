export { Estimate, Polish } from "./polish";
