// @ts-check
// The charts' rows, colours, search and zoom.

import { customerDetail } from "../gantt/steps.js";
import { html, nothing } from "../lit.js";
import { button, checkbox, select, withValue } from "../ui/controls.js";
import { count } from "../words/phrases.js";
import { DAY } from "../words/time.js";

export const ZOOM_STEP = 1.6;
export const WEEK = 7 * DAY;
const ROWS = [
  ["machine", "by machine"],
  ["centre", "by work centre"],
  ["job", "by order"],
];

/** @typedef {import("./charts.js").GanttCharts} Charts */

/** @param {Charts} charts */
function colourChoice(charts) {
  const { gantt } = charts.store;
  const colours = [
    ["lateness", "by lateness"],
    ["order", "by order"],
    ...(customerDetail(gantt.jobs) ? [["customer", "by customer"]] : []),
    ...(gantt.operations.some((row) => row.family) ? [["family", "by family"]] : []),
  ];
  return html`<label class="inline">Colour ${select(colours, charts.chartView.colour, (colour) => charts.set({ colour }))}</label>`;
}

/** @param {Charts} charts */
export function toolbar(charts) {
  const { by, isSqueezed, search } = charts.chartView;
  const squeezing = checkbox("Squeeze closed hours", isSqueezed, (isSqueezed) => charts.set({ isSqueezed }));
  const find = (/** @type {string} */ typed) => charts.set({ search: typed.trim().toLowerCase() });
  const found = search ? `${count(charts.found.length, "operation")}; Enter steps through them` : "";
  return html`
    <div class="toolbar">
      <label class="inline">Rows ${select(ROWS, by, (by) => charts.set({ by }))}</label>
      ${charts.panels.length > 1 ? nothing : colourChoice(charts)}
      ${charts.nights.length ? squeezing : nothing}
      <input id="search" type="search" placeholder="Find in the chart"
        aria-label="Find in the chart: an order, customer, part or machine" @input=${withValue(find)}
        @keydown=${(/** @type {KeyboardEvent} */ { key }) => key === "Enter" && charts.showNextMatch()}>
      <span id="found" role="status">${found}</span>
      <span class="zoom">
        ${button("−", () => charts.zoom((pair) => pair.zoomBy(1 / ZOOM_STEP)), { label: "Zoom out" })}
        ${button("+", () => charts.zoom((pair) => pair.zoomBy(ZOOM_STEP)), { label: "Zoom in" })}
        ${button("Day", () => charts.zoom((pair) => pair.zoomTo(DAY)))}
        ${button("Week", () => charts.zoom((pair) => pair.zoomTo(WEEK)))}
        ${button("Fit", () => charts.zoom((pair) => pair.zoomBy(0)))}
      </span>
    </div>`;
}
