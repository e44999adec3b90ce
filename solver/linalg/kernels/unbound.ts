export { newFloats, newInts } from "./arrays";
export { allocate, require } from "./memory";

// A running WebAssembly function never switches to its optimised code. These stay apart from the loops that call them
// so that they do.
export { factorPanel } from "./numeric/schedule";
export { factorThin } from "./numeric/thin";
export { updateFromPanel, updateFromThin } from "./numeric/update";
export { bisect } from "./ordering/bisect";
export { contract, matchHeavyEdges } from "./ordering/coarsen";
export { splitComponents } from "./ordering/components";
export { eliminateLeast } from "./ordering/minimum-degree";
export { shiftSeparator } from "./ordering/refine";
export { sortByLevel } from "./symbolic/levels";
export { listRow, visitUpdates } from "./symbolic/structure";
export { growTree } from "./symbolic/tree";
