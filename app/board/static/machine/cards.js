// @ts-check
// The job in hand and those that follow, large enough to read at arm's length.

import { element } from "../dom.js";
import { peopleOf } from "../shared/loads.js";
import { detailLabel, detailNames, detailOf } from "../shared/phrases.js";
import { lastStretchOf } from "../shared/stretches.js";

/**
 * @param {GanttOperation} row
 * @param {boolean} isStarted
 */
function statusOf({ state, paused, ready }, isStarted) {
  if (isStarted) return "Running";
  if (paused) return "Paused";
  if (ready === false) return "Its parts are not here yet";
  return { planned: "Not started", running: "Should be running", done: "Should have ended" }[state];
}

/**
 * @param {GanttOperation} row
 * @param {GanttJob | undefined} job
 * @param {boolean} isStarted
 * @param {ShopTime} time
 * @param {GanttOperation[]} load all the steps that go into the oven with it, and itself
 */
export function card(row, job, isStarted, time, load) {
  const { setup_start, start } = lastStretchOf(row);
  const quantity = row.quantity ?? job?.quantity;
  const startLabels = row.pauses ? ["Goes on", "Resumed"] : ["Start", "Started"];
  const facts = [
    ...detailNames(job ? [job] : []).map((name) => [name, detailOf(row, name) || detailOf(job, name)]),
    ...Object.entries(row.details ?? {})
      .filter(([name]) => !detailOf(job, name))
      .map(([name, text]) => [detailLabel(name), text]),
    ...(quantity === undefined ? [] : [["Quantity", quantity.toLocaleString("en")]]),
    ...(row.scrap ? [["Scrap", row.scrap.toLocaleString("en")]] : []),
    ...(row.who?.length ? [["Who", peopleOf(row).join(", ")]] : []),
    ...(setup_start ? [["Changeover from", time.moment(setup_start)]] : []),
    [startLabels[Number(isStarted)], time.moment(start)],
    ["End", time.moment(row.end)],
    ...(job?.due ? [["Order due", time.moment(job.due)]] : []),
  ];
  const fact = (/** @type {string[]} */ [name, value]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, value));
  return [
    element(
      "p",
      { className: `status ${isStarted ? "running" : row.paused ? "paused" : ""}` },
      statusOf({ ...row, ready: load.every(({ ready }) => ready !== false) }, isStarted),
    ),
    element("h2", {}, row.job, element("small", {}, `Operation ${row.operation}`)),
    element("dl", {}, ...facts.map(fact)),
    ...(load.length > 1 ? contents(load) : []),
  ];
}

/** @param {GanttOperation[]} load */
function contents(load) {
  const item = (/** @type {GanttOperation} */ { job, operation, size, ready }) =>
    element("li", {}, `${job}, ${operation} · size ${size}${ready === false ? " · not here yet" : ""}`);
  return [element("h3", {}, `${load.length} steps in this load`), element("ul", {}, ...load.map(item))];
}

/**
 * @param {GanttOperation} row
 * @param {GanttJob | undefined} job
 * @param {ShopTime} time
 * @param {() => void} onclick
 * @param {number} others how many more steps are in its load
 */
export function nextItem(row, job, time, onclick, others) {
  const when =
    row.state === "done" ? `should have ended ${time.moment(row.end)}` : time.moment(lastStretchOf(row).start);
  const about = detailNames(job ? [job] : [])
    .slice(0, 2)
    .map((name) => detailOf(job, name));
  const lines = [
    element("strong", {}, `${row.job}, ${row.operation}${others ? `, and ${others} more in one load` : ""}`),
    element(
      "span",
      {},
      [...(row.paused ? ["paused"] : []), ...(row.ready ? ["ready"] : []), when, ...about].join(" · "),
    ),
  ];
  return element("li", {}, element("button", { onclick }, ...lines));
}
