// @ts-check
// The job in hand and those that follow, large enough to read at arm's length.

import { element } from "../dom.js";
import { detailNames, detailOf } from "../shared/phrases.js";

/**
 * @param {GanttOperation} row
 * @param {boolean} isStarted
 */
function statusOf({ state }, isStarted) {
  if (isStarted) return "Running";
  return { planned: "Not started", running: "Should be running", done: "Should have ended" }[state];
}

/**
 * @param {GanttOperation} row
 * @param {GanttJob | undefined} job
 * @param {boolean} isStarted
 * @param {ShopTime} time
 */
export function card(row, job, isStarted, time) {
  const facts = [
    ...detailNames(job ? [job] : []).map((name) => [name, detailOf(job, name)]),
    ...(job?.quantity === undefined ? [] : [["Quantity", job.quantity.toLocaleString("en")]]),
    ...(row.setup_start ? [["Changeover from", time.moment(row.setup_start)]] : []),
    [isStarted ? "Started" : "Start", time.moment(row.start)],
    ["End", time.moment(row.end)],
    ...(job?.due ? [["Order due", time.moment(job.due)]] : []),
  ];
  const fact = (/** @type {string[]} */ [name, value]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, value));
  return [
    element("p", { className: isStarted ? "status running" : "status" }, statusOf(row, isStarted)),
    element("h2", {}, row.job, element("small", {}, `Operation ${row.operation}`)),
    element("dl", {}, ...facts.map(fact)),
  ];
}

/**
 * @param {GanttOperation} row
 * @param {GanttJob | undefined} job
 * @param {ShopTime} time
 * @param {() => void} onclick
 */
export function nextItem(row, job, time, onclick) {
  const when = row.state === "done" ? `should have ended ${time.moment(row.end)}` : time.moment(row.start);
  const about = detailNames(job ? [job] : [])
    .slice(0, 2)
    .map((name) => detailOf(job, name));
  const lines = [
    element("strong", {}, `${row.job}, ${row.operation}`),
    element("span", {}, [when, ...about].join(" · ")),
  ];
  return element("li", {}, element("button", { onclick }, ...lines));
}
