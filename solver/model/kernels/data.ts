// A minimisation problem and its vectors in the workspace, as problem.ts and vectors.ts describe them.
import { Floats, Ints, newFloats, newInts } from "../../linalg/kernels/arrays";
import { Columns, newColumns } from "../../linalg/kernels/columns";

@unmanaged
export class Triangles {
  start!: Ints;
  i!: Ints;
  j!: Ints;
  value!: Floats;

  /** The coefficient of xᵢxⱼ that entry p stands for. */
  coefficient(p: i32): f64 {
    return (this.i[p] === this.j[p] ? 0.5 : 1) * this.value[p];
  }
}

@unmanaged
export class Cones {
  sizes!: Ints;
  isRotated!: Ints;
  F!: Columns;
  g!: Floats;
}

@unmanaged
export class Data {
  Q!: Columns;
  c!: Floats;
  constant!: f64;
  A!: Columns;
  rowQ!: Triangles;
  rowLower!: Floats;
  rowUpper!: Floats;
  lower!: Floats;
  upper!: Floats;
  cones!: Cones;
}

@unmanaged
export class Vectors {
  x!: Floats;
  y!: Floats;
  z!: Floats;
  w!: Floats;
}

export function noCones(variables: i32): Cones {
  return { sizes: newInts(0), isRotated: newInts(0), F: newColumns(0, variables, 0), g: newFloats(0) };
}

export function newVectors(data: Data): Vectors {
  const n = data.A.columns;
  return { x: newFloats(n), y: newFloats(data.A.rows), z: newFloats(n), w: newFloats(data.cones.F.rows) };
}
