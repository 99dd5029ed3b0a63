// @ts-check
// The first steps of a file, as they were read.

import { span } from "../format.js";
import { labelledRow, table } from "../shared/table.js";

const HEADINGS = ["Order", "Operation", "Machines", "Due"];
const MOST_ROWS = 6;

/**
 * @param {Times | undefined} times each in ISO 8601, and in seconds alone
 * @param {string} machine
 */
function millisecondsOn(times, machine) {
  const time = typeof times === "string" ? times : times?.[machine];
  return time ? 1000 * Number(time.slice("PT".length, -1)) : 0;
}

/**
 * @param {ListedStep} step
 * @param {number} quantity
 */
function ways({ machines, group = "", duration, setup, per_unit }, quantity) {
  return Object.keys(machines ?? { [group]: duration }).map((name) => {
    const fixed = millisecondsOn(setup, name) + millisecondsOn(machines ?? duration, name);
    return `${name} (${span(fixed + quantity * millisecondsOn(per_unit, name))})`;
  });
}

/** @param {ListedJob[]} jobs */
export function sampleTable(jobs) {
  const rows = jobs
    .slice(0, MOST_ROWS)
    .flatMap(({ id, due = "", quantity = 0, operations = [] }) =>
      operations.map((step) => [id, step.id, ways(step, quantity).join(" or "), due.slice(0, 16).replace("T", " ")]),
    );
  return table(
    HEADINGS,
    rows.slice(0, MOST_ROWS).map((cells) => labelledRow(HEADINGS, cells)),
  );
}
