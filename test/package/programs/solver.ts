import { readFileSync } from "node:fs";
import { type ProblemInput, readProblem, type Solution, solve, solveAsync, verify } from "quadrille";
import { soltype, Task } from "quadrille/task";

const FILE = "qo1.qps";

async function main(): Promise<void> {
  const problem: ProblemInput = readProblem(readFileSync(FILE));
  const solution: Solution = solve(problem);
  const task = new Task();
  task.readdata(FILE);
  await task.optimize();
  const objectives = [solution.objective, (await solveAsync(problem)).objective, task.getprimalobj(soltype.itr)];
  console.log(verify(problem, solution).holds, ...objectives.map((objective) => objective?.toFixed(6)));
}

export function mistakes(task: Task): void {
  // @ts-expect-error: the types are real ones, and not `any`.
  solve({ c: [1], sense: "max" });
  // @ts-expect-error
  task.getxx("itr");
}

void main();
