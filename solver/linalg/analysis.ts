import { kernelModule, type LayoutFields, placeLayout } from "./kernels.generated.js";
import { chooseOrdering } from "./ordering.js";
import type { Pattern } from "./pattern.js";
import type { Workspace } from "./workspace.js";

export interface AnalysisOptions {
  readonly cache?: Map<string, unknown>;
  readonly expectedFactorisations?: number;
}

export interface Analysis {
  readonly size: number;
  /** Of L, below the diagonal. */
  readonly nonzeros: number;
  /** Of one factorisation. */
  readonly flops: number;
  /** What an `Ldl` allocates. */
  readonly bytes: number;
  readonly pattern: Pattern;
  readonly layout: LayoutFields;
  readonly lengths: { panels: number; rows: number; values: number; updates: number };
}

export function analyse(workspace: Workspace, pattern: Pattern, _options: AnalysisOptions = {}): Analysis {
  return workspace.scoped(() => {
    const kernels = workspace.kernels(kernelModule);
    const { size } = pattern;
    const { tree, nonzeros, flops } = chooseOrdering(workspace, pattern);
    const ints = (): Int32Array => workspace.ints(size + 1);
    const [head, width, order, first, parent, rowStart] = Array.from({ length: 6 }, ints);
    const scratch = workspace.ints(3 * (size + 1));
    const totals = workspace.floats(6);
    kernels.findSupernodes(tree, head, width, scratch);
    const placed = placeLayout(workspace, { size, thin: 0, nodes: 0, order, first, parent, rowStart });
    kernels.layOut(tree, head, width, placed, scratch, totals);
    const [thin, nodes, panels, rows, values, updates] = totals;
    const layout = {
      size,
      thin,
      nodes,
      order: order.slice(),
      first: first.slice(0, nodes + 1),
      parent: parent.slice(0, nodes),
      rowStart: rowStart.slice(0, nodes + 1),
    };
    const bytes = 8 * (values + updates + 2 * pattern.start[size]) + 4 * rows + 20 * panels + 84 * size + 36000;
    return { size, nonzeros, flops, bytes, pattern, layout, lengths: { panels, rows, values, updates } };
  });
}
