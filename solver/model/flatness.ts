import type { ProblemData } from "./problem.js";

/** Where the equations go. */
interface Equations {
  /** Whether the direction may move this variable. */
  moves(variable: number): boolean;
  /** Returns the new equation's number. */
  open(): number;
  add(equation: number, variable: number, value: number): void;
}

/** Writes Qx = 0, and Qᵢx = 0 for each row that has a bound: an equation for each entry that a moved variable reaches. */
export function writeFlatness({ Q, rowQ, rowLower, rowUpper }: ProblemData, equations: Equations): void {
  const equationOf = new Map<number, number>();
  const addHalf = (i: number, j: number, value: number): void => {
    if (!equations.moves(j)) return;
    const equation = equationOf.get(i) ?? equations.open();
    equationOf.set(i, equation);
    equations.add(equation, j, value);
  };
  const addEntry = (i: number, j: number, value: number): void => {
    addHalf(i, j, value);
    if (i !== j) addHalf(j, i, value);
  };
  for (let j = 0; j < Q.columns; j++) {
    for (let p = Q.start[j]; p < Q.start[j + 1]; p++) addEntry(Q.index[p], j, Q.value[p]);
  }
  for (let row = 0; row < rowLower.length; row++) {
    if (rowLower[row] === -Infinity && rowUpper[row] === Infinity) continue;
    equationOf.clear();
    for (let p = rowQ.start[row]; p < rowQ.start[row + 1]; p++) addEntry(rowQ.i[p], rowQ.j[p], rowQ.value[p]);
  }
}
