export { solutionToCsv } from "./solution/csv.js";
export { solutionFromJson, solutionToJson } from "./solution/json.js";
export { solutionToSol } from "./solution/sol.js";
