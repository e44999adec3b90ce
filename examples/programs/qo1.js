// The first problem of MOSEK's tutorial on quadratic optimisation:
//   minimise x0² + 0.1 x1² + x2² − x0 x2 − x1   subject to x0 + x1 + x2 ≥ 1 and x ≥ 0.
// The optimum is −2.5, at (0, 5, 0).
import { boundkey, maketask, objsense, solsta, soltype, streamtype } from "quadrille/task";

const task = maketask();
task.putstreamfunc(streamtype.log, (text) => process.stdout.write(text));

task.appendvars(3);
task.putvarboundslice(0, 3, [boundkey.lo, boundkey.lo, boundkey.lo], [0, 0, 0], [Infinity, Infinity, Infinity]);

task.putobjsense(objsense.minimize);
task.putclist([0, 1, 2], [0, -1, 0]);
// The lower triangle of Q in ½xᵀQx, so the squares appear doubled.
task.putqobj([0, 1, 2, 2], [0, 1, 0, 2], [2, 0.2, -1, 2]);

task.appendcons(1);
task.putconbound(0, boundkey.lo, 1, Infinity);
// A by columns: where each begins, where each ends, and then its rows and values.
task.putacolslice(0, 3, [0, 1, 2], [1, 2, 3], [0, 0, 0], [1, 1, 1]);

await task.optimize();
task.solutionsummary(streamtype.msg);

if (task.getsolsta(soltype.itr) !== solsta.optimal) throw new Error("No optimum was proven.");
const x = task.getxx(soltype.itr);
console.log(`x = ${x.map((value) => value.toFixed(6)).join(", ")}`);
