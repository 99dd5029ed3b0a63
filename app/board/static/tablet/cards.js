// @ts-check
// The job in hand and those that follow, large enough to read at arm's length.

import { detailNames, detailOf, lastStretchOf, peopleOf } from "../gantt/steps.js";
import { html, nothing } from "../lit.js";
import { waitText } from "../words/materials.js";
import { detailLabel, figure, someOf, stepName } from "../words/phrases.js";

/** @typedef {import("./work.js").Task} Task */

const DETAILS_IN_A_LIST = 2;
const BY_THE_PLAN = { planned: "Not started", running: "Should be running", done: "Should have ended" };

/** @type {(task: Task, time: ShopTime) => string} */
function hindranceOf(task, time) {
  if (task.held_back) return "Not yet: the next step could not follow in time";
  return task.waits_for ? `Waits for ${task.waits_for}` : waitText(task, time);
}

/** @type {(task: Task, time: ShopTime) => string} */
function statusOf(task, time) {
  if (task.isStarted) return "Running";
  if (task.paused) return "Paused";
  return task.ready === false ? hindranceOf(task, time) || "Its parts are not here yet" : BY_THE_PLAN[task.state];
}

/** @param {Task} task */
function materialsOf({ uses = [] }) {
  /** @type {Map<string, number>} it has an entry for each source */
  const sums = new Map();
  for (const { material, quantity } of uses) sums.set(material, (sums.get(material) ?? 0) + quantity);
  return someOf([...sums].map(([material, quantity]) => `${figure(quantity)} × ${material}`));
}

/**
 * @param {Task} task
 * @param {ShopTime} time
 */
function factsOf(task, time) {
  const { order } = task;
  const { setup_start, start } = lastStretchOf(task);
  const quantity = task.quantity ?? order?.quantity;
  const [willBegin, hasBegun] = task.pauses ? ["Goes on", "Resumed"] : ["Start", "Started"];
  const names = detailNames([order ?? {}, task]);
  return [
    ...names.map((name) => [detailLabel(name), detailOf(task, name) || detailOf(order, name)]),
    ...Object.entries(task.attributes ?? {}),
    ["Needed", task.chance ? "Not confirmed yet" : ""],
    ["Quantity", quantity === undefined ? "" : figure(quantity)],
    ["Scrap", task.scrap ? figure(task.scrap) : ""],
    ["Takes", task.isStarted || task.paused ? "" : materialsOf(task)],
    ["Who", peopleOf(task).join(", ")],
    ["Changeover from", setup_start && !task.isStarted ? time.moment(setup_start) : ""],
    [task.isStarted ? hasBegun : willBegin, time.moment(start)],
    ["Planned end", time.moment(task.end)],
    ["Next step within", task.max_wait === undefined ? "" : time.amount(task.max_wait)],
    ["Order due", order?.due ? time.moment(order.due) : ""],
  ].filter(([, value]) => value);
}

/** @param {Task[]} load */
function contents(load) {
  const item = (/** @type {Task} */ task) =>
    html`<li>${stepName(task)} · size ${task.size}${task.ready === false && !task.isStarted ? " · not here yet" : ""}</li>`;
  return html`<h3>${load.length} steps in this load</h3><ul>${load.map(item)}</ul>`;
}

/**
 * @param {Task} task
 * @param {Task[]} load all that goes into the oven with it, and itself
 * @param {ShopTime} time
 */
export const card = (task, load, time) => html`
  <p class="status ${task.isStarted ? "running" : task.paused ? "paused" : ""}">${statusOf(task, time)}</p>
  <h2>${task.job}<small>Operation ${task.operation}${task.isOffered ? `, from the list of ${task.machine}` : ""}</small></h2>
  <dl>${factsOf(task, time).map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>
  ${load.length > 1 ? contents(load) : nothing}`;

/**
 * @param {Task} task
 * @param {Task[]} load
 * @param {ShopTime} time
 * @param {() => void} onTap
 */
export function listItem(task, load, time, onTap) {
  const when =
    task.state === "done" ? `should have ended ${time.moment(task.end)}` : time.moment(lastStretchOf(task).start);
  const standing = task.isStarted ? "running" : task.paused ? "paused" : task.ready ? "ready" : hindranceOf(task, time);
  const details = detailNames([task.order ?? {}]).slice(0, DETAILS_IN_A_LIST);
  const about = [standing, when, ...details.map((name) => detailOf(task.order, name))];
  return html`
    <li><button @click=${onTap}>
      <strong>${stepName(task)}${load.length > 1 ? `, and ${load.length - 1} more in one load` : ""}</strong>
      <span>${about.filter(Boolean).join(" · ")}</span>
    </button></li>`;
}
