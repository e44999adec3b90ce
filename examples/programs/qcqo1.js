// The second problem of MOSEK's tutorial: the objective of qo1.js, with x ≥ 0 and the quadratic constraint
//   x0 + x1 + x2 − x0² − x1² − 0.1 x2² + 0.2 x0 x2 ≥ 1.
// The optimum is −0.4917667430, at (0.448785, 0.931913, 0.674108).
// With an argument such as s3://quadrille, it is solved in the pipeline of that bucket.
import { boundkey, maketask, objsense, prosta, solsta, soltype, streamtype } from "quadrille/task";

const task = maketask();
task.putstreamfunc(streamtype.log, (text) => process.stdout.write(text));
task.putoptserverhost(process.argv[2] ?? "");

task.appendcons(1);
task.putconbound(0, boundkey.lo, 1, Infinity);
task.appendvars(3);
task.putvarboundsliceconst(0, 3, boundkey.lo, 0, Infinity);

task.putarow(0, [0, 1, 2], [1, 1, 1]);
task.putqconk(0, [0, 1, 2, 2], [0, 1, 2, 0], [-2, -2, -0.2, 0.2]);

task.putobjsense(objsense.minimize);
task.putcfix(0);
task.putclist([0, 1, 2], [0, -1, 0]);
task.putqobj([0, 1, 2, 2], [0, 1, 0, 2], [2, 0.2, -1, 2]);

await task.optimize();
task.solutionsummary(streamtype.msg);

if (task.getsolsta(soltype.itr) === solsta.optimal) {
  const x = task.getxx(soltype.itr);
  console.log(`x = ${x.map((value) => value.toFixed(6)).join(", ")}`);
  console.log(`y = ${task.gety(soltype.itr)[0].toFixed(6)}`);
} else {
  console.log(task.getprosta(soltype.itr) === prosta.unknown ? "Nothing was proven." : "There is no optimum.");
  process.exitCode = 1;
}
