import { Floats } from "../arrays";
import { Factor, Lane, panelOf } from "../factor";
import { poll } from "../host";
import { eliminatePanel, openPanel } from "./panel";
import { factorThin, loadEntries } from "./thin";
import { updateFromPanel, updateFromThin } from "./update";

export function factorAll(factor: Factor, lane: Lane, offDiagonal: Floats, diagonal: Floats): void {
  for (let j = 0; j < factor.thin; j += 256)
    factorThin(factor, lane, offDiagonal, diagonal, j, min(j + 256, factor.thin));
  for (let k = 0; k < factor.panelCount; k++) {
    factorPanel(factor, lane, offDiagonal, diagonal, k);
    if (panelOf(factor, k).height > 500 || (k & 255) === 255) poll();
  }
}

export function factorPanel(factor: Factor, lane: Lane, offDiagonal: Floats, diagonal: Floats, k: i32): void {
  const thin = factor.thin;
  const panel = panelOf(factor, k);
  openPanel(factor, lane, panel, diagonal);
  loadEntries(factor, offDiagonal, thin + k, thin + k + 1);
  for (let u = factor.updateStart[thin + k], end = factor.updateStart[thin + k + 1]; u < end; u++) {
    const source = factor.updates[2 * u];
    const place = factor.updates[2 * u + 1];
    if (source < thin) updateFromThin(factor, lane, panel, source, place);
    else updateFromPanel(factor, lane, panel, panelOf(factor, source - thin), place);
  }
  eliminatePanel(factor, lane, panel);
}
