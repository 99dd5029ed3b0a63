// @ts-check
// The three reports from a machine.

import { MINUTE, ShopTime, span } from "../format.js";

const FURTHER_MINUTES = [15, 30, 60, 120, 180, 240, 360, 480, 960];

/**
 * A shop that follows the times of events has to be told the time.
 * @param {string} type
 * @param {string} verb
 * @param {GanttOperation} row
 * @param {Shop} shop
 * @returns {Change}
 */
function report(type, verb, { job, operation, machine }, shop) {
  const now = new ShopTime(shop).wall(shop.now).slice(0, 16);
  return {
    title: `${verb}: ${job}, ${operation}`,
    confirm: "Report",
    fields: shop.clock === "event" ? [{ name: "at", label: "At", type: "datetime-local", value: now }] : [],
    event: ({ at = now, remaining }) => ({ type, job, operation, machine, remaining, ...(at === now ? {} : { at }) }),
  };
}

/** @typedef {(row: GanttOperation, shop: Shop) => Change} Report */

/** @type {Report} */
export const start = (row, shop) => report("operation_started", "Start", row, shop);

/** @type {Report} */
export const finish = (row, shop) => report("operation_finished", "Finish", row, shop);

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
