// @ts-check
// The reports from a machine.

import { MINUTE, ShopTime, span } from "../format.js";

const FURTHER_MINUTES = [15, 30, 60, 120, 180, 240, 360, 480, 960];

/**
 * A shop that follows the times of events has to be told the time.
 * @param {string} type
 * @param {string} verb
 * @param {InHand} row
 * @param {Shop} shop
 * @returns {Change}
 */
function report(type, verb, { job, operation, machine, others }, shop) {
  const now = new ShopTime(shop).wall(shop.now).slice(0, 16);
  return {
    title: `${verb}: ${job}, ${operation}${others ? `, and ${others} more in its load` : ""}`,
    confirm: "Report",
    fields: shop.clock === "event" ? [{ name: "at", label: "At", type: "datetime-local", value: now }] : [],
    event: ({ at = now, remaining, until, scrap, who }) => ({
      type,
      job,
      operation,
      machine,
      remaining,
      ...(until ? { until } : {}),
      ...(scrap ? { scrap: Number(scrap) } : {}),
      ...(who ? { who: [who] } : {}),
      ...(at === now ? {} : { at }),
    }),
  };
}

/** @typedef {GanttOperation & {others: number}} InHand the step in hand, and how many more are in its load */
/** @typedef {(row: InHand, shop: Shop, job?: GanttJob) => Change} Report */

/**
 * @param {GanttOperation} row
 * @returns {Field}
 */
const scrapField = (row) => ({
  name: "scrap",
  label: "Pieces lost in this step so far",
  type: "number",
  value: String(row.scrap ?? ""),
});

/** @type {Report} */
export function start(row, shop) {
  const [type, verb] = row.pauses ? ["operation_resumed", "Resume"] : ["operation_started", "Start"];
  const change = report(type, verb, row, shop);
  const wanted = (row.skills ?? []).map(({ skill }) => skill);
  const able = shop.resources.filter(({ skills }) => skills?.some((skill) => wanted.includes(skill)));
  const options = [["", "As planned"], ...able.map(({ id }) => [id, id])];
  if (able.length > 1) change.fields.push({ name: "who", label: "Who", type: "select", options, optional: true });
  return change;
}

/** @type {Report} */
export function finish(row, shop, job) {
  const change = report("operation_finished", "Finish", row, shop);
  if (job?.quantity) change.fields.push({ ...scrapField(row), optional: true });
  return change;
}

/** @type {Report} */
export function pause(row, shop) {
  const change = report("operation_paused", "Pause", row, shop);
  change.hint = "The machine is free for other work. The rest stays first on this list.";
  change.fields.push({ name: "until", label: "Until, if known", type: "datetime-local", optional: true });
  return change;
}

/** @type {Report} */
export function scrap(row, shop) {
  const change = report("operation_progress", "Scrap", { ...row, others: 0 }, shop);
  change.fields.unshift(scrapField(row));
  return change;
}

/** @type {Report} */
export function needsLonger(row, shop) {
  const [change, time] = [report("operation_progress", "Needs longer", row, shop), new ShopTime(shop)];
  const longer = FURTHER_MINUTES.find((minutes) => time.now + minutes * MINUTE > Date.parse(row.end));
  change.hint = `It is planned to end ${time.moment(row.end)}.`;
  change.fields.unshift({
    name: "remaining",
    label: "Working time still needed, from now",
    type: "choice",
    value: `PT${longer ?? FURTHER_MINUTES.at(-1)}M`,
    options: FURTHER_MINUTES.map((minutes) => [`PT${minutes}M`, span(minutes * MINUTE)]),
  });
  return change;
}
