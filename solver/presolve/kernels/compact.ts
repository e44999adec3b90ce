import { Floats, Ints, newFloats, newInts } from "../../linalg/kernels/arrays";
import { Triplets } from "../../linalg/kernels/columns";
import { Data } from "../../model/kernels/data";
import { Trail } from "./trail";

/** Numbers what is left, and writes it out as a problem of its own. The bounds are by entry. Every cone stays whole. */
export function compact(trail: Trail, lower: Floats, upper: Floats): Data {
  const stated = trail.stated;
  const Q = stated.Q;
  const F = stated.cones.F;
  const x = trail.x;
  const n = x.length;
  const place = trail.place;
  const columns = renumber(place, n);
  const rows = renumber(place.from(n), stated.A.rows);
  const c = trail.cost;
  let constant = 0.0;
  for (let j = 0; j < n; j++) constant += c[j] * x[j];
  for (let j = 0, p = 0; j < n && columns < n; j++) {
    for (const end = Q.start[j + 1]; p < end; p++) {
      const i = Q.index[p];
      c[i] += Q.value[p] * x[j];
      c[j] += Q.value[p] * x[i];
      constant += (i === j ? 0.5 : 1) * Q.value[p] * x[i] * x[j];
    }
  }
  const coneRows = newInts(F.rows);
  const terms = stated.rowQ.value.length;
  const reduced: Data = {
    Q: Q.submatrix(columns, place, columns, place),
    c: gather(c, place, columns),
    constant: trail.constant + constant,
    A: stated.A.submatrix(rows, place.from(n), columns, place),
    rowQ: { start: newInts(rows + 1), i: newInts(terms), j: newInts(terms), value: newFloats(terms) },
    rowLower: gather(lower.from(n), place.from(n), rows),
    rowUpper: gather(upper.from(n), place.from(n), rows),
    lower: gather(lower, place, columns),
    upper: gather(upper, place, columns),
    cones: {
      sizes: stated.cones.sizes,
      isRotated: stated.cones.isRotated,
      F: F.submatrix(renumber(coneRows, F.rows), coneRows, columns, place),
      g: F.addProduct(x, stated.cones.g.clone()),
    },
  };
  if (terms > 0) addQuadraticRows(trail, reduced);
  return reduced;
}

export function renumber(place: Ints, length: i32): i32 {
  let count = 0;
  for (let k = 0; k < length; k++) if (place[k] >= 0) place[k] = count++;
  return count;
}

function gather(values: Floats, place: Ints, count: i32): Floats {
  const left = newFloats(count);
  for (let k = 0, next = 0; next < count; k++) if (place[k] >= 0) left[next++] = values[k];
  return left;
}

/** A term with one removed variable turns linear. One with two is a constant, and moves the row's bounds. */
function addQuadraticRows(trail: Trail, reduced: Data): void {
  const terms = trail.stated.rowQ;
  const left = reduced.rowQ;
  const x = trail.x;
  const linear = new Triplets(x.length > reduced.A.columns ? terms.value.length + reduced.A.count : 0);
  let count = 0;
  for (let r = 0; r < trail.stated.A.rows; r++) {
    const row = trail.place[x.length + r];
    if (row < 0) continue;
    for (let p = terms.start[r]; p < terms.start[r + 1]; p++) {
      const i = trail.place[terms.i[p]];
      const j = trail.place[terms.j[p]];
      left.i[count] = i;
      left.j[count] = j;
      if (i >= 0 && j >= 0) left.value[count++] = terms.value[p];
      else if (i >= 0 || j >= 0) linear.add(row, max(i, j), terms.value[p] * (x[terms.i[p]] + x[terms.j[p]]));
      else {
        reduced.rowLower[row] -= terms.coefficient(p) * x[terms.i[p]] * x[terms.j[p]];
        reduced.rowUpper[row] -= terms.coefficient(p) * x[terms.i[p]] * x[terms.j[p]];
      }
    }
    left.start[row + 1] = count;
  }
  reduced.rowQ = {
    start: left.start,
    i: left.i.shorten(count),
    j: left.j.shorten(count),
    value: left.value.shorten(count),
  };
  if (linear.count > 0) reduced.A = linear.addMatrix(reduced.A).toColumns(reduced.A.rows, reduced.A.columns, false);
}
