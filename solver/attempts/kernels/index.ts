export { Estimates, SavedArrays } from "./estimates";
