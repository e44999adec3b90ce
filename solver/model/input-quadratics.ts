import { Entries } from "./entries.js";
import { type Dimension, fieldsOf, indexOf, invalid, listOf } from "./input-checks.js";
import { readSymmetric, refuseOverflow } from "./input-matrix.js";
import { noRowQuadratics, type RowQuadratics } from "./problem.js";

/** Reads `quadraticRows`, in time that follows its entries and not rows × variables. */
export function readQuadraticRows(
  given: unknown,
  rows: Dimension,
  variables: Dimension,
  warn: (text: string) => void,
): RowQuadratics {
  const list = listOf(given, "quadraticRows");
  if (list.length === 0) return noRowQuadratics(rows.count);
  const entries = new Entries();
  const taken = new Set<number>();
  for (let k = 0; k < list.length; k++) {
    const field = `quadraticRows[${k}]`;
    const fields = fieldsOf(list[k], field, ["row", "Q"]);
    const row = indexOf(fields.row, `${field}.row`, rows);
    if (taken.has(row)) throw invalid(`${field}.row is ${row}, but that row already has a Q.`);
    taken.add(row);
    const { i, j, value } = readSymmetric(fields.Q, `${field}.Q`, variables, warn);
    for (let p = 0; p < value.length; p++) entries.add(row, i[p], j[p], value[p]);
  }
  const { start, i, j, value } = entries.merge(rows.count);
  refuseOverflow(value, "quadraticRows");
  return { start, i, j, value };
}
