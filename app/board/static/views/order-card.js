// @ts-check
// One order: why it ends when it does, its steps, and what can be done with it.

import { openChange } from "../changes/apply.js";
import { cancellation, orderChange, splitting } from "../changes/orders.js";
import { revealStep } from "../charts.js";
import { $, element } from "../dom.js";
import { board, guarded, readJob } from "../shared/board.js";
import { roughly } from "../shared/phrases.js";
import { labelledRow, table } from "../shared/table.js";
import { linkText } from "../words.js";

const MOST_CAUSES = 6;
const HEADINGS = ["Operation", "Machine", "Start", "End"];

/**
 * @param {Link} link
 * @param {string} job
 */
function causeOf({ kind, job: whose, machine, resource, skill }, job) {
  /** @type {Record<string, string>} */
  const causes = {
    operation: whose === job ? "its own work" : `other orders on ${machine}`,
    changeover: "changeovers",
    closed: "closed hours",
    down: `the breakdown of ${machine}`,
    release: "waiting for a release date",
    pinned: "waiting for a pinned start",
    resource: `waiting for ${skill ? `someone with the skill ${resource}` : resource}`,
    load: `waiting for ${whose}, to share a load in ${machine}`,
    wait: "cooling or drying",
    transport: "transport",
    held: "waiting for a planned start",
    paused: "a pause",
  };
  return causes[kind];
}

/** @param {Reason} reason where the time goes between now and its end */
function explanation({ job, chain, bottleneck, earlier_links }) {
  /** @type {Map<string, number>} */
  const times = new Map();
  for (const link of chain) {
    const length = Date.parse(link.end) - Math.max(Date.parse(link.start), board.time.now);
    times.set(causeOf(link, job), (times.get(causeOf(link, job)) ?? 0) + length);
  }
  const causes = [...times].sort((one, other) => other[1] - one[1]);
  if (causes.length > MOST_CAUSES) {
    const rest = causes.splice(MOST_CAUSES - 1);
    causes.push([`${rest.length} smaller causes`, rest.reduce((sum, [, length]) => sum + length, 0)]);
  }
  const since = earlier_links ? `From ${board.time.moment(chain[0].start)} on` : "From now on";
  const links = element("ol", { start: earlier_links + 1 }, ...chain.map((link) => element("li", {}, linkText(link))));
  return [
    element("p", {}, bottleneck ? `Its bottleneck is ${bottleneck}. ` : "", `${since}, the time goes to:`),
    element("ul", {}, ...causes.map(([cause, length]) => element("li", {}, `${roughly(length)}: ${cause}`))),
    element("details", {}, element("summary", {}, "Link by link"), links),
  ];
}

/** @param {GanttJob | undefined} job */
function headline(job) {
  if (job?.hold && !job.end) return "It is on hold.";
  if (!job?.end) return "It has no planned end yet.";
  const lateness = Date.parse(job.end) - Date.parse(job.due ?? "");
  const verdict = lateness > 0 ? `, ${roughly(lateness)} late` : job.due ? ", on time" : "";
  return `It ends ${board.time.moment(job.end)}${verdict}.`;
}

/**
 * @param {string} id
 * @param {Gantt | undefined} gantt
 */
function stepRows(id, gantt) {
  const { moment } = board.time;
  const isOwn = (/** @type {Step} */ step) => step.job === id;
  return [
    ...(gantt?.operations ?? [])
      .filter(isOwn)
      .map((row) => labelledRow(HEADINGS, [row.operation, row.machine, moment(row.start), moment(row.end)])),
    ...(gantt?.blocked ?? [])
      .filter(isOwn)
      .map((row) => labelledRow(HEADINGS, [row.operation, row.reason, "", ""], "blocked")),
  ];
}

/**
 * @param {string} id
 * @param {Gantt | undefined} gantt the current plan's, or the picked alternative's
 */
export async function openOrderCard(id, gantt) {
  const planned = gantt?.jobs.find((one) => one.id === id);
  const { job, reason } = await readJob(id, gantt);
  const facts = [
    ...Object.entries(job.details ?? {}),
    ...(job.quantity === undefined ? [] : [["Quantity", job.quantity]]),
    ...(planned?.split_from ? [["Split from", planned.split_from]] : []),
    ...(planned?.scrap ? [["Scrap", planned.scrap]] : []),
    ...(job.due ? [["Due", board.time.moment(job.due)]] : []),
  ];
  const first = gantt?.operations.find((row) => row.job === id && Date.parse(row.end) > board.time.now);
  const then = (/** @type {() => unknown} */ action) =>
    guarded(() => {
      $("#card").close();
      return action();
    });
  $("#card-title").textContent = id;
  $("#card-body").replaceChildren(
    element("p", { className: "hint" }, facts.map(([name, value]) => `${name}: ${value}`).join(" · ")),
    element("h3", {}, headline(planned)),
    ...(reason?.chain.length ? explanation(reason) : []),
    ...(planned ? [table(HEADINGS, stepRows(id, gantt))] : []),
  );
  $("#card-cancel").hidden = $("#card-change").hidden = Boolean(board.run?.what_if);
  $("#card-cancel").onclick = then(() => openChange(() => cancellation(id)));
  $("#card-change").onclick = then(() => openChange(() => orderChange(id)));
  $("#card-split").hidden = Boolean(board.run?.what_if) || !job.quantity;
  $("#card-split").onclick = then(() => openChange(() => splitting(id, job.quantity ?? 0)));
  $("#card-chart").hidden = !first;
  $("#card-chart").onclick = then(() => {
    $("#plan-tab").click();
    revealStep(first);
  });
  $("#card").showModal();
}
