import { Floats, Ints } from "../../linalg/kernels/arrays";

// Variables and rows share one numbering: entry j < n is a variable, and entry n + i is row i. Each finite bound of an
// entry that is not an equality row is a "side", with a slack and a multiplier. So one loop serves all four kinds.

/** The scaled minimisation problem, laid out on the strictly lower triangle of [Q Aᵀ; A 0]. */
@unmanaged
export class Model {
  variables!: i32;
  size!: i32;
  start!: Ints;
  /** Where, in each variable's column, the entries of Q end and those of A begin. */
  split!: Ints;
  index!: Ints;
  coefficient!: Floats;
  diagonal!: Floats;
  cost!: Floats;
  lower!: Floats;
  upper!: Floats;
  /** An entry's value in the user's units, over its value here. */
  unit!: Floats;
  terms!: Terms;
}

/** The lower triangles of the rows' Qᵢ, and the places in the Newton matrix that each entry adds to. */
@unmanaged
export class Terms {
  count!: i32;
  /** The row's number among all entries. */
  row!: Ints;
  i!: Ints;
  j!: Ints;
  /** The coefficient of xᵢxⱼ in the row: half of Qᵢ's entry on the diagonal. */
  value!: Floats;
  hessianSlot!: Ints;
  slotOfI!: Ints;
  slotOfJ!: Ints;
}

/** Side k says: sign[k] × (the value of entry owner[k]) − slack[k] = bound[k]. */
@unmanaged
export class Sides {
  count!: i32;
  /** The variables' sides come first. */
  ofVariables!: i32;
  owner!: Ints;
  sign!: Floats;
  bound!: Floats;
}

@unmanaged
export class Point {
  /** x, then the rows' values. */
  value!: Floats;
  /** z, then y. */
  dual!: Floats;
  slack!: Floats;
  multiplier!: Floats;
}

@unmanaged
export class Direction {
  /** The solution of the Newton system: Δx, then −Δy. */
  solution!: Floats;
  slack!: Floats;
  multiplier!: Floats;
  /** The change in slack × multiplier that this direction was asked for. */
  target!: Floats;
  /** A step of length α takes α² × bend more from each slack than the linear model says. */
  bend!: Floats;
}

@unmanaged
export class Residuals {
  /** The stationarity error of each variable, then the error of each equality row. */
  entry!: Floats;
  side!: Floats;
  /** Qx, then the rows' quadratic parts. */
  quadratic!: Floats;
}

/** The Newton matrix on the model's pattern, and what eliminating the sides left behind. */
@unmanaged
export class NewtonMatrix {
  offDiagonal!: Floats;
  diagonal!: Floats;
  /** The diagonal with its regularising shifts: the one that is factored. */
  shifted!: Floats;
  inverseSlack!: Floats;
  inverseMultiplier!: Floats;
}
