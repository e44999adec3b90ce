// What `quadrille` exports. All of it is kept for good, and test/library/exports.test.ts pins the list.
export type { Format, ReadOptions, WriteOptions } from "./formats/options.js";
export {
  readProblem,
  readSolution,
  type SolutionWriteOptions,
  writeProblem,
  writeSolution,
} from "./library/formats.js";
export type { SolveOptions } from "./library/options.js";
export { solve, solveAsync } from "./library/solve.js";
export { verify } from "./library/verify.js";
export { ProblemError } from "./model/errors.js";
export type { FullProblem } from "./model/input-plain.js";
export type { Matrix, ProblemInput, SymmetricMatrix } from "./model/input-types.js";
export type { Settings } from "./model/settings.js";
export type { Explanation, Iteration, Solution, Status } from "./model/solution.js";
export type { Proof } from "./proof/checks.js";
