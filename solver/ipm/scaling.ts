import type { Workspace } from "../linalg/workspace.js";
import { DEBUG, T } from "../tune.js";
import { kernelModule, type Model, placeScaling } from "./kernels.generated.js";

const RUIZ_PASSES = 8;
/** Factors end as powers of two, so a finer balance than this would be rounded away. */
const BALANCED = 1;

/**
 * Scales the model so that its coefficients, its bounds and its objective's gradient are all near 1, whatever units the
 * user chose. Returns the factor on the objective.
 */
export function scaleModel(workspace: Workspace, model: Model, balanceSweeps: number): number {
  const kernels = workspace.kernels(kernelModule);
  return workspace.scoped(() => {
    const scaling = placeScaling(workspace, {
      magnitude: workspace.floats(model.coefficient.length),
      exponent: workspace.floats(model.size),
      total: workspace.floats(model.size),
      count: workspace.floats(model.size),
    });
    /** Brings the values near 1, and returns the logarithm of the factor that does that for the gradient. */
    const normalise = (): number => {
      const costs = kernels.meanLogarithm(model, scaling, model.cost, 1);
      const curvatures = kernels.meanLogarithm(model, scaling, model.diagonal, 2);
      const forced = kernels.meanBound(model, scaling, 1);
      const any = kernels.meanBound(model, scaling, 0);
      const values = Number.isNaN(forced)
        ? Number.isNaN(any)
          ? costs - curvatures || 0
          : T("cq", 0)
            ? smallest(any, costs - curvatures)
            : any
        : forced;
      if (DEBUG) console.log({ costs, curvatures, forced, any });
      kernels.changeUnits(model, scaling, values);
      return smallest(-costs - values, -curvatures - 2 * values);
    };
    kernels.takeLogarithms(model, scaling);
    const factor = workspace.floats(model.size).fill(1);
    for (let sweep = 0; sweep < balanceSweeps; sweep++)
      if (T("geo", 0)) kernels.balanceSweep(model, scaling);
      else kernels.meanSweep(model, scaling, factor);
    const balanced = normalise();
    for (let pass = 0; pass < RUIZ_PASSES; pass++) {
      if (kernels.equilibratePass(model, scaling, balanced) < T("balanced", BALANCED)) break;
    }
    const objective = 2 ** Math.max(-900, Math.min(900, Math.round(normalise() + T("objShift", 0))));
    kernels.applyScaling(model, scaling, objective);
    return objective;
  });
}

/** Passes over NaN, which stands for a mean of nothing; 0 if both are. */
function smallest(a: number, b: number): number {
  return (Number.isNaN(a) || b < a ? b : a) || 0;
}
