// The script of every page: draws each widget from the JSON inside it.
import type { Widget } from "../widgets.js";
import { drawChart } from "./chart.js";
import { drawTable } from "./table.js";

for (const host of document.querySelectorAll<HTMLElement>(".widget")) {
  const content = JSON.parse(host.firstElementChild?.textContent ?? "") as Widget;
  if (content.widget === "chart") drawChart(host, content);
  else drawTable(host, content);
}
