import { Floats, Ints } from "./arrays";

/** A sparse matrix by compressed columns. Every set of kernels can take one. */
@unmanaged
export class Columns {
  columns!: i32;
  start!: Ints;
  index!: Ints;
  value!: Floats;
}
