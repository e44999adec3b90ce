import type { ProblemBuilder } from "../../model/builder.js";
import { quote } from "../faults.js";
import { checkDimension } from "../limits.js";
import { NameTable } from "../text/name-table.js";
import type { Tokens } from "./tokens.js";

/** In `second`, for a linear term. */
const NONE = -1;

/** A sum of terms value·x[first]·x[second], and a constant. */
class Expression {
  readonly first: number[] = [];
  readonly second: number[] = [];
  readonly value: number[] = [];
  constant = 0;

  add(first: number, second: number, value: number): void {
    this.first.push(first);
    this.second.push(second);
    this.value.push(value);
  }

  addTo(builder: ProblemBuilder, row: number): void {
    const { first, second, value } = this;
    for (let k = 0; k < value.length; k++) {
      if (second[k] === NONE) builder.addLinear(row, first[k], value[k]);
      else builder.addProduct(row, first[k], second[k], value[k]);
    }
  }
}

/** Reads the numbers, variables and expressions of an LP file. */
export class ExpressionReader {
  private readonly variables: NameTable;

  constructor(
    private readonly tokens: Tokens,
    private readonly builder: ProblemBuilder,
  ) {
    this.variables = new NameTable(tokens.bytes);
  }

  /** 0 when there is no sign. Programs write runs such as `+ -`. */
  signs(): number {
    let sign = 0;
    for (;;) {
      if (this.tokens.take("-")) sign = sign === 0 ? -1 : -sign;
      else if (this.tokens.take("+")) sign ||= 1;
      else return sign;
    }
  }

  /** With its sign. It may be infinite. */
  number(): number {
    const sign = this.signs() || 1;
    const { value } = this.tokens;
    if (!this.tokens.take("number")) throw this.tokens.unexpected("a number");
    return sign * value;
  }

  /** Makes the variable if it is new. */
  variable(inBounds = false): number {
    const { tokens } = this;
    if (!tokens.is("name")) throw tokens.unexpected("a variable");
    let column = this.variables.find(tokens.start, tokens.end);
    if (column < 0) {
      const name = tokens.name();
      if (/^nan$|^\.|;$/i.test(name)) throw tokens.unexpected("a finite number or a variable");
      if (/\/[\d.]+$/.test(name)) tokens.warn("division", `${quote(name)} was read as a name, not a division`);
      if (inBounds) tokens.warn("late column", `${quote(name)} is only in Bounds, and was added as a new variable`);
      this.variables.add(tokens.start, tokens.end);
      column = this.builder.addVariable(name, 0, Infinity);
      checkDimension(column + 1, "variables", tokens.line);
    }
    tokens.next();
    return column;
  }

  /** Stops before the first token that cannot go on with the sum, which may be the very first. */
  expression(isObjective: boolean): Expression {
    const { tokens } = this;
    const expression = new Expression();
    for (let isFirst = true; ; isFirst = false) {
      const sign = this.signs();
      const opensTerm = tokens.is("name") || tokens.is("number") || tokens.is("[");
      if (sign === 0 && !(isFirst && opensTerm)) break;
      if (tokens.take("[")) this.readBracket(expression, sign || 1, isObjective);
      else if (!tokens.is("number")) expression.add(this.variable(), NONE, sign || 1);
      else {
        const value = (sign || 1) * this.coefficient();
        if (tokens.take("*") || tokens.is("name")) expression.add(this.variable(), NONE, value);
        else expression.constant += value;
      }
    }
    if (tokens.is("^") || tokens.is("*")) throw tokens.unexpected("a quadratic term to be inside [ ]");
    return expression;
  }

  private coefficient(): number {
    const { tokens } = this;
    const { value, start, end } = tokens;
    if (!Number.isFinite(value)) throw tokens.unexpected("a finite number");
    tokens.next();
    if (tokens.is("name") && tokens.start === end) {
      const text = quote(tokens.bytes.toString("utf8", start, tokens.end));
      tokens.warn("glued", `${text} was read as a number times a variable; Gurobi reads it as one name`);
    }
    return value;
  }

  private readBracket(expression: Expression, outerSign: number, isObjective: boolean): void {
    const { tokens } = this;
    const { value: values } = expression;
    const from = values.length;
    while (!tokens.is("]")) {
      const sign = this.signs();
      if (sign === 0 && values.length > from) throw tokens.unexpected('"+", "-" or "]"');
      let value = outerSign * (sign || 1);
      if (tokens.is("number")) {
        value *= this.coefficient();
        tokens.take("*");
      }
      const first = this.variable();
      if (tokens.take("^")) {
        this.takeTwo("the power 2");
        expression.add(first, first, value);
      } else if (tokens.take("*") || tokens.is("name")) {
        // Old versions of SCIP leave out the star. Every term in brackets is quadratic, so nothing else can be meant.
        expression.add(first, this.variable(), value);
      } else throw tokens.unexpected('"^2", or "*" and a variable, since every term inside [ ] is quadratic');
    }
    tokens.next();
    if (tokens.take("/")) {
      this.takeTwo('2 after "] /"');
      for (let k = from; k < values.length; k++) values[k] /= 2;
    } else if (isObjective && values.length > from && !tokens.is("end of file")) {
      tokens.warn(
        "no half",
        'the objective\'s [ ] has no "/ 2" after it and was not halved; some readers halve it anyway',
      );
    }
  }

  private takeTwo(expected: string): void {
    if (this.tokens.value !== 2 || !this.tokens.take("number")) throw this.tokens.unexpected(expected);
  }
}
