import { OBJECTIVE } from "../../model/builder.js";
import type { Notes } from "../notes.js";
import type { ReadOptions } from "../options.js";
import { FullMatrices } from "./full-matrices.js";
import { DROPPED, type MpsModel } from "./model.js";

export const QUADRATIC_SECTIONS = ["QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"];

/** Each section holds the Q of ½xᵀQx, but for QCMATRIX, which has no ½ unless the options say so. */
export class QuadraticSections {
  private readonly fullMatrices: FullMatrices;
  private row = OBJECTIVE;
  private isFull = false;
  private factor = 1;

  constructor(
    private readonly model: MpsModel,
    private readonly notes: Notes,
    private readonly options: ReadOptions,
  ) {
    this.fullMatrices = new FullMatrices(model.builder);
  }

  /** In fixed format the row's name may hold blanks. */
  readHeader(keyword: string, fixed: boolean): void {
    const { model } = this;
    const { lines } = model;
    if (keyword === "QSECTION" || keyword === "QCMATRIX") {
      if (lines.count === 1) throw lines.unexpected(`${keyword} and the name of a row`);
      if (fixed) lines.ends[1] = lines.starts[1] + Buffer.byteLength(lines.rest(1));
      else if (lines.count > 2) throw lines.unexpected(`${keyword} and the name of one row`);
      this.row = model.row(1);
    } else {
      if (lines.count > 1 && model.row(1) !== OBJECTIVE) throw lines.unexpected(`nothing after ${keyword}`, 1);
      this.row = OBJECTIVE;
    }
    this.isFull = keyword === "QMATRIX" || keyword === "QCMATRIX";
    this.factor = keyword === "QCMATRIX" ? this.qcmatrixFactor() : 1;
  }

  readEntries(): void {
    const { model, row } = this;
    const { lines } = model;
    if (lines.count !== 3 && lines.count !== 5) throw lines.unexpected("two columns and a value");
    const i = model.column(0);
    for (let field = 1; field < lines.count; field += 2) {
      const j = model.column(field);
      const value = this.factor * lines.coefficient(field + 1);
      if (row === DROPPED) continue;
      if (this.isFull && i !== j) this.fullMatrices.add(row, i, j, value, lines.line);
      else model.builder.addQuadratic(row, i, j, value);
    }
  }

  finish(): void {
    this.fullMatrices.finish(this.model.warnings);
  }

  private qcmatrixFactor(): number {
    const half = this.notes.defaultFactors ? false : this.options.qcmatrixHalf;
    if (half === undefined) {
      const fact = "QCMATRIX was read as x'Qx, with no factor 1/2, as Gurobi and SCIP do.";
      const remedy = "If its writer meant x'Qx/2, as JuMP does for CPLEX and MOSEK, set qcmatrix-half.";
      this.model.warnings.once("qcmatrix", `${fact} ${remedy}`);
    }
    return half ? 1 : 2;
  }
}
