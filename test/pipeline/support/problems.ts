/** A small QP that presolve leaves whole. Its optimum is `value`, so that an answer shows which upload it belongs to. */
export function problemWorth(value: number): string {
  return `Minimize\n cost: x + [ 2 y^2 ] / 2\nSubject To\n floor: x - y >= ${value + 0.25}\nBounds\n x >= -100\n y free\nEnd\n`;
}

export const NONCONVEX = "Minimize\n cost: [ 2 x * y ] / 2\nSubject To\n sum: x + y <= 1\nEnd\n";
export const NO_MODEL = "Dear diary,\nthis is not a model.\n";

/** Least squares on a square grid with bounds, which takes a number of iterations that each cost something. */
export function gridProblem(side: number): string {
  const name = (i: number, j: number) => `x${i}_${j}`;
  const linear: string[] = [];
  const squares: string[] = [];
  const rows: string[] = [];
  for (let i = 0; i < side; i++) {
    for (let j = 0; j < side; j++) {
      linear.push(`- ${1 + ((7 * i + 3 * j) % 5)} ${name(i, j)}`);
      squares.push(`+ 2 ${name(i, j)}^2`);
      if (i > 0 && j > 0) rows.push(` r${i}_${j}: 2 ${name(i, j)} - ${name(i - 1, j)} - ${name(i, j - 1)} <= 0.1`);
    }
  }
  return `Minimize\n cost: ${linear.join("\n")} + [ ${squares.join("\n")} ] / 2\nSubject To\n${rows.join("\n")}\nEnd\n`;
}

/** A line of a set, whose optimum is `value`. Its name may steer the simulation. */
export function memberWorth(value: number, name = `p${value}`): string {
  return `${JSON.stringify({
    name,
    c: [1, 0],
    Q: [
      [0, 0],
      [0, 2],
    ],
    A: [[1, -1]],
    rowLower: [value + 0.25],
    lower: [-100, null],
  })}\n`;
}

/** A set of problems that are worth `first` and on, with these names in place of some. */
export function setWorth(first: number, count: number, names: Record<number, string> = {}): string {
  return Array.from({ length: count }, (_, k) => memberWorth(first + k, names[k])).join("");
}
