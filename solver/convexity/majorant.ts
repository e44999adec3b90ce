import { fromTriplets, TripletList } from "../linalg/sparse.js";
import { OBJECTIVE } from "../model/builder.js";
import type { Problem, RowQuadratics } from "../model/problem.js";
import type { DoubtfulForm } from "./check.js";

/** Keeps the shifted forms clear of the convexity check's rounding. */
const MARGIN = 1.25;

/**
 * The problem with ½ Σ squareⱼ·(xⱼ - centreⱼ)² added to each doubtful form. It is convex, agrees with the stated problem
 * at the centre and is stricter elsewhere, so its feasible points are feasible as stated.
 */
export function majorant(problem: Problem, doubtful: readonly DoubtfulForm[], centre: Float64Array): Problem {
  const { rows, columns } = problem.A;
  const [Q, A, c] = [new TripletList().addMatrix(problem.Q), new TripletList().addMatrix(problem.A), problem.c.slice()];
  const [rowLower, rowUpper] = [problem.rowLower.slice(), problem.rowUpper.slice()];
  let constant = problem.constant;
  for (const { form, squares } of doubtful) {
    for (const [j, square] of squares) {
      const added = MARGIN * form.sign * square;
      const atOrigin = 0.5 * added * centre[j] ** 2;
      if (form.row === OBJECTIVE) {
        Q.add(j, j, added);
        c[j] -= added * centre[j];
        constant += atOrigin;
      } else {
        A.add(form.row, j, -added * centre[j]);
        rowLower[form.row] -= atOrigin;
        rowUpper[form.row] -= atOrigin;
      }
    }
  }
  const rowQ = raisedRows(problem.rowQ, doubtful);
  return {
    ...problem,
    Q: fromTriplets(columns, columns, Q),
    c,
    constant,
    A: fromTriplets(rows, columns, A),
    rowQ,
    rowLower,
    rowUpper,
  };
}

function raisedRows(rowQ: RowQuadratics, doubtful: readonly DoubtfulForm[]): RowQuadratics {
  const ofRow = new Map(doubtful.map((entry) => [entry.form.row, entry]));
  const start = new Int32Array(rowQ.start.length);
  const entries = new TripletList();
  for (let r = 0; r + 1 < start.length; r++) {
    const raised = ofRow.get(r);
    const added = (j: number): number => (raised ? MARGIN * raised.form.sign * (raised.squares.get(j) ?? 0) : 0);
    const own = [...(raised?.flat ?? [])].map((j) => [j, j, added(j)]);
    for (let p = rowQ.start[r]; p < rowQ.start[r + 1]; p++) {
      own.push([rowQ.i[p], rowQ.j[p], rowQ.value[p] + (rowQ.i[p] === rowQ.j[p] ? added(rowQ.j[p]) : 0)]);
    }
    for (const [i, j, value] of own.sort((a, b) => a[1] - b[1] || a[0] - b[0])) entries.add(i, j, value);
    start[r + 1] = entries.value.length;
  }
  return {
    start,
    i: Int32Array.from(entries.i),
    j: Int32Array.from(entries.j),
    value: Float64Array.from(entries.value),
  };
}
