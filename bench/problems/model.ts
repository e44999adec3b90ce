import { OBJECTIVE, ProblemBuilder } from "../../solver/model/builder.js";

export type Term = readonly [variable: number, coefficient: number];

/** The builder, with shorthands for writing a model out. Variables and rows are numbered after their group's name. */
export class Model extends ProblemBuilder {
  variable(group: string, lower = -Infinity, upper = Infinity): number {
    return this.addVariable(`${group}${this.lower.length}`, lower, upper);
  }

  variables(count: number, group: string, lower = -Infinity, upper = Infinity): number[] {
    return Array.from({ length: count }, () => this.variable(group, lower, upper));
  }

  row(group: string, lower: number, terms: readonly Term[], upper: number): number {
    const row = this.addRow(`${group}${this.rowLower.length}`, lower, upper);
    for (const [variable, coefficient] of terms) this.addLinear(row, variable, coefficient);
    return row;
  }

  /** Adds linear·x + square·x² to the objective. */
  cost(variable: number, linear: number, square = 0): void {
    this.addLinear(OBJECTIVE, variable, linear);
    this.addProduct(OBJECTIVE, variable, variable, square);
  }
}

export function sumOf(variables: readonly number[]): Term[] {
  return variables.map((variable) => [variable, 1]);
}
