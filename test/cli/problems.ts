// Small generators of problem files.

/** Its minimum is `value`. */
export const lpWithMinimum = (value, name = "x") =>
  `Minimize\n obj: ${name}\nSubject To\n floor: ${name} >= ${value}\nEnd\n`;

export const UNBOUNDED = "Maximize\n profit: make + sell\nSubject To\n stock: sell - make <= 4\nEnd\n";

/** An LP whose rows join scattered variables, so that its factor fills in and every iteration takes a while. */
export function slowProblem(size = 14_000) {
  const others = (i) => [1, 2, 3].map((k) => `x${(i * i * k + i * 7919 + k) % size}`);
  const rows = Array.from({ length: size }, (_, i) => ` r${i}: 2 x${i} + ${others(i).join(" + ")} >= ${1 + (i % 7)}`);
  const costs = rows.map((_, j) => ` + ${1 + (j % 5)} x${j}`);
  return `Minimize\n${costs.join("\n")}\nSubject To\n${rows.join("\n")}\nEnd\n`;
}

/** A chain of rows over many variables, which is quick to solve. */
export function wideProblem(size) {
  const costs = Array.from({ length: size }, (_, j) => ` + ${1 + (j % 3)} x${j}`);
  const rows = Array.from({ length: size / 10 }, (_, i) => ` r${i}: x${10 * i} + x${10 * i + 1} >= ${i + 1}`);
  return `Minimize\n${costs.join("\n")}\nSubject To\n${rows.join("\n")}\nEnd\n`;
}
