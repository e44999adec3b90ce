// A cone's values s and duals z are complementary when they are the two parts of Moreau's decomposition of s − z. Near
// the optimum the last scaling W² is almost the derivative of that condition, at the apex, on the boundary and inside.
import { head, radius, setEigenvalues, tailDot } from "../../cones/kernels/jordan";
import { SecondOrderCones } from "../../cones/kernels/second-order";
import { Model, Point } from "../../kkt/kernels/model";
import { addMultiple, larger, largestMagnitude, setMultiple, smaller } from "../../kkt/kernels/pairs";
import { Floats } from "../../linalg/kernels/arrays";

function project(n: i32, x: Floats): Floats {
  const spread = radius(n, x);
  if (head(x) < spread) setEigenvalues(n, x, spread, larger(0, head(x) + spread), 0);
  return x;
}

/** Multiplies x by η and by the factors that even out its a and b, or divides it by them. */
function balance(cones: SecondOrderCones, k: i32, x: Floats, inverse: bool): Floats {
  const v = cones.partOf(cones.v, k);
  const tail = tailDot(cones.sizeOf(k), v, v);
  const ratio = sqrt((2 * v[0] * v[0] + tail) / (2 * v[1] * v[1] + tail));
  setMultiple(cones.sizeOf(k), x, inverse ? 1 / cones.eta[k] : cones.eta[k], x);
  x[i32(inverse)] *= ratio;
  x[i32(!inverse)] /= ratio;
  return x;
}

/** Returns the dual part of the decomposition, and leaves in `first` the dual, both balanced. */
function decompose(model: Model, cones: SecondOrderCones, k: i32, point: Point): Floats {
  const e = model.coneStart[k];
  const n = cones.sizeOf(k);
  addMultiple(n, cones.second.assign(model.lower.from(e), n), -1, point.value.from(e));
  addMultiple(
    n,
    balance(cones, k, cones.second, true),
    1,
    balance(cones, k, cones.first.assign(point.dual.from(e), n), false),
  );
  return project(n, cones.second);
}

/** Sets the cones' rows of Newton's step towards complementarity, and returns the largest error. */
export function complementCones(model: Model, cones: SecondOrderCones, point: Point, rightSide: Floats): f64 {
  let error = 0.0;
  for (let k = 0; k < model.cones; k++) {
    const n = cones.sizeOf(k);
    const change = decompose(model, cones, k, point);
    addMultiple(n, change, -1, cones.first);
    error = larger(error, largestMagnitude(change, 0, n) * smaller(cones.eta[k], 1 / cones.eta[k]));
    const own = balance(cones, k, rightSide.from(model.coneStart[k]).assign(change, n), false);
    cones.applyScaling(k, balance(cones, k, change, true), change);
    cones.applyScaling(k, change, change);
    addMultiple(n, own, 1, change);
  }
  return error;
}

/** Clears the duals of the cones that are not active, and puts the others exactly in their cones. */
export function projectDuals(model: Model, cones: SecondOrderCones, point: Point): void {
  for (let k = 0; k < model.cones; k++) {
    const dual = point.dual.from(model.coneStart[k]);
    if (head(decompose(model, cones, k, point)) === 0) dual.clear(cones.sizeOf(k));
    else balance(cones, k, dual.assign(project(cones.sizeOf(k), cones.first), cones.sizeOf(k)), true);
  }
}
