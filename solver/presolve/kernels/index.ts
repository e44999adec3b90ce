export { foldObjective, gather, renumber, scatter, submatrix } from "./compact";
export { findTwins, rowRatio } from "./duplicates";
export { clearHuge, firstEntry, fixVariable, listRows } from "./remainder";
export { markTied, nextFixed, nextForcing, nextFree } from "./scans";
