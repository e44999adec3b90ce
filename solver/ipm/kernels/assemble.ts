import { Columns } from "../../linalg/kernels/columns";
import { Model, Sides } from "./records";
import { finite } from "./scalar";

/** Fills the model's matrix from the lower triangle of Q, and from A. */
export function assemble(model: Model, Q: Columns, A: Columns): void {
  const n = model.variables;
  const index = model.index;
  const coefficient = model.coefficient;
  let count = 0;
  for (let j = 0; j < n; j++) {
    for (let p = Q.start[j], end = Q.start[j + 1]; p < end; p++) {
      if (Q.index[p] === j) model.diagonal[j] = Q.value[p];
      else {
        index[count] = Q.index[p];
        coefficient[count++] = Q.value[p];
      }
    }
    model.split[j] = count;
    for (let p = A.start[j], end = A.start[j + 1]; p < end; p++) {
      index[count] = n + A.index[p];
      coefficient[count++] = A.value[p];
    }
    model.start[j + 1] = count;
  }
  for (let e = n; e < model.size; e++) model.start[e + 1] = count;
}

function slotOf(model: Model, row: i32, column: i32): i32 {
  let low = model.start[column];
  let high = model.start[column + 1] - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (model.index[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Takes terms as the problem states them, and finds their places, which the pattern must already hold. */
export function locateTerms(model: Model): void {
  const terms = model.terms;
  for (let t = 0; t < terms.count; t++) {
    const i = terms.i[t];
    const j = terms.j[t];
    terms.row[t] += model.variables;
    if (i === j) terms.value[t] *= 0.5;
    else terms.hessianSlot[t] = slotOf(model, i, j);
    terms.slotOfI[t] = slotOf(model, terms.row[t], i);
    terms.slotOfJ[t] = slotOf(model, terms.row[t], j);
  }
}

export function isEquality(model: Model, entry: i32): bool {
  return entry >= model.variables && model.lower[entry] === model.upper[entry];
}

/** Of the first `entries` entries. */
export function countSides(model: Model, entries: i32): i32 {
  let count = 0;
  for (let e = 0; e < entries; e++) {
    if (!isEquality(model, e)) count += i32(finite(model.lower[e])) + i32(finite(model.upper[e]));
  }
  return count;
}

export function listSides(model: Model, sides: Sides): void {
  let k = 0;
  for (let e = 0; e < model.size; e++) {
    if (isEquality(model, e)) continue;
    if (finite(model.lower[e])) {
      sides.owner[k] = e;
      sides.sign[k] = 1;
      sides.bound[k++] = model.lower[e];
    }
    if (finite(model.upper[e])) {
      sides.owner[k] = e;
      sides.sign[k] = -1;
      sides.bound[k++] = -model.upper[e];
    }
  }
}
