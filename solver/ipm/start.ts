import type { Workspace } from "../linalg/workspace.js";
import type { Iterate } from "./iterate.js";
import type { LinearSystem } from "./linear-system.js";

/** The start need not be exact, so its shifts are large enough to be safe. */
const SHIFT = 1e-8;

/** Two least-squares estimates from one factorisation, moved inside the bounds (Mehrotra, 1992, section 7). */
export function chooseStart(workspace: Workspace, iterate: Iterate, system: LinearSystem, margin: number): void {
  const { kernels, model, sides, point, residuals } = iterate;
  workspace.scoped(() => {
    const rightSide = workspace.floats(model.size);
    const solution = workspace.floats(model.size);
    kernels.aimNearZero(model, system.matrix, rightSide);
    kernels.completeMatrix(model, point, system.matrix);
    system.factor(SHIFT, SHIFT);
    system.solve(rightSide, point.value);
    kernels.multiplyOut(model, point, residuals);

    kernels.aimAtGradient(model, residuals, rightSide);
    system.solve(rightSide, solution);
    kernels.addMultiple(model.size, point.dual, -1, solution);
    point.dual.fill(0, 0, model.variables);
    kernels.multiplyOut(model, point, residuals);
    const size = kernels.largestMagnitude(point.value, 0, model.variables);
    kernels.centreStart(model, sides, point, residuals, size, margin);
  });
}
