// @ts-check
// The columns of the table of orders.

import { detailNames, detailOf } from "../gantt/steps.js";
import { chanceOf, figure } from "../words/phrases.js";
import { dayAndTime, roughly } from "../words/time.js";

const MOST_DETAILS = 4;
const BY_URGENCY = ["cancelled", "done", "on hold", "open", "pending", "late", "blocked"];
const BEYOND_ALL_LATENESS = 1e14;
export const URGENCY = "Lateness";

/** @typedef {Order & Partial<Prospect>} Row */
/** @typedef {{name: string, text: (row: Row) => string, key?: (row: Row) => number}} Column */

/** @param {Row} row */
function latenessText({ status, lateness, assumed }) {
  if (status === "pending") return "not planned yet";
  if (status === "cancelled" || status === "blocked" || status === "on hold") return status;
  const done = assumed ? "assumed done" : "done";
  if (status === "done") return lateness > 0 ? `${done}, ${roughly(lateness)} late` : done;
  if (Number.isNaN(lateness)) return "";
  return lateness > 0 ? `${roughly(lateness)} late` : `${roughly(-lateness)} to spare`;
}

/** @param {Row} row */
const urgency = ({ status, lateness }) =>
  BY_URGENCY.indexOf(status) * BEYOND_ALL_LATENESS + (Number.isNaN(lateness) ? -BEYOND_ALL_LATENESS / 2 : lateness);

/** @type {(name: string, field: "due" | "end" | "likely_end" | "safe_end") => Column} */
const dated = (name, field) => ({
  name,
  text: (row) => (row[field] ? dayAndTime(row[field]) : ""),
  key: (row) => Date.parse(row[field] ?? "") || Number.MAX_VALUE,
});

/** @type {Column[]} */
const FORESEEN = [
  dated("Likely by", "likely_end"),
  dated("Safe by", "safe_end"),
  {
    name: "On time",
    text: ({ on_time_chance }) => (typeof on_time_chance === "number" ? chanceOf(on_time_chance) : ""),
    key: ({ on_time_chance }) => on_time_chance ?? Number.MAX_VALUE,
  },
];

/** @type {Column} */
const PRODUCT = { name: "Product", text: ({ product, routing }) => [product, routing].filter(Boolean).join(", ") };

/** @type {Column} */
const WAITING = {
  name: "Waits",
  text: ({ gate, waitsTooLongAfter }) =>
    [
      gate && `for ${gate.awaits} since ${dayAndTime(gate.start)}${gate.assumed ? ", by the plan" : ""}`,
      waitsTooLongAfter && `too long after ${waitsTooLongAfter}`,
    ]
      .filter(Boolean)
      .join("; "),
  key: ({ gate, waitsTooLongAfter }) => (waitsTooLongAfter ? 0 : Date.parse(gate?.start ?? "") || Number.MAX_VALUE),
};

/** @type {(column: Column, rows: Row[]) => Column[]} */
const ifOfUse = (column, rows) => (rows.some(column.text) ? [column] : []);

/** @type {(rows: Row[]) => Column[]} */
export const columnsFor = (rows) => [
  { name: "Order", text: ({ id }) => id },
  ...detailNames(rows)
    .slice(0, MOST_DETAILS)
    .map((name) => ({ name, text: (/** @type {Row} */ row) => detailOf(row, name) })),
  ...ifOfUse(PRODUCT, rows),
  {
    name: "Quantity",
    text: ({ quantity, scrap }) => (quantity === undefined ? "" : figure(quantity)) + (scrap ? `, ${scrap} lost` : ""),
    key: ({ quantity }) => quantity ?? -1,
  },
  ...ifOfUse(WAITING, rows),
  dated("Due", "due"),
  dated("Planned end", "end"),
  ...(rows.some((row) => row.likely_end) ? FORESEEN : []),
  { name: URGENCY, text: latenessText, key: urgency },
];
