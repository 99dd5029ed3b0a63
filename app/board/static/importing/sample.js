// @ts-check
// The first steps of a file, as they were read.

import { table } from "../ui/table.js";
import { SECOND, span } from "../words/time.js";

const HEADINGS = ["Order", "Operation", "Machines", "Due"];
const MOST_ROWS = 6;

/** @type {(times: Api.OperationRequest["setup"], machine: string) => number} each is ISO 8601, in seconds alone */
function millisecondsOn(times, machine) {
  const time = typeof times === "object" ? times?.[machine] : times;
  return time ? SECOND * Number(String(time).slice("PT".length, -1)) : 0;
}

/** @type {(step: Api.OperationRequest, quantity: number) => string[]} */
function ways({ machines, group, duration, setup, per_unit }, quantity) {
  return Object.keys(machines ?? { [group ?? ""]: duration }).map((name) => {
    const fixed = millisecondsOn(setup, name) + millisecondsOn(machines ?? duration, name);
    return `${name} (${span(fixed + quantity * millisecondsOn(per_unit, name))})`;
  });
}

/** @param {Api.ListedJob[]} jobs */
export function sampleTable(jobs) {
  const rowsOf = (/** @type {Api.ListedJob} */ { id, due, quantity, operations }) =>
    (operations ?? []).map((step) => [
      id,
      step.id,
      ways(step, quantity ?? 0).join(" or "),
      due?.slice(0, 16).replace("T", " ") ?? "",
    ]);
  return table(HEADINGS, jobs.slice(0, MOST_ROWS).flatMap(rowsOf).slice(0, MOST_ROWS));
}
