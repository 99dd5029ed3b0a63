// @ts-check
// Words that several views share.

import { DAY, HOUR, span } from "../format.js";

const MOST_NAMED = 4;
const FIRST_DETAILS = [/customer|client|kunde/i, /part|item|article|artikel|teil/i];

/** @param {Iterable<string>} names */
export function someOf(names) {
  const all = [...names];
  const more = all.length - MOST_NAMED;
  return all.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** @param {Edit[]} edits */
export const listsOf = (edits) =>
  `the lists of ${someOf(new Set(edits.flatMap((edit) => [edit.previous_machine, edit.machine])))}`;

/** @param {number} milliseconds */
export function roughly(milliseconds) {
  const hours = Math.round(milliseconds / HOUR);
  if (milliseconds < 2 * DAY) return span(milliseconds);
  return `${Math.floor(hours / 24)} days${hours % 24 ? ` ${hours % 24} h` : ""}`;
}

/** @param {number} chance which is never known well enough to be called certain */
export function chanceOf(chance) {
  const percent = Math.round(100 * chance);
  if (percent > 99) return "over 99%";
  return percent < 1 ? "under 1%" : `${percent}%`;
}

/** @param {Step} step */
export const keyOf = ({ job, operation }) => `${job}\n${operation}`;

/** @param {GanttJob[]} jobs the names of their details, customer and part first */
export function detailNames(jobs) {
  const rank = (/** @type {string} */ name) => {
    const found = FIRST_DETAILS.findIndex((pattern) => pattern.test(name));
    return found < 0 ? FIRST_DETAILS.length : found;
  };
  const names = new Set(jobs.flatMap((job) => Object.keys(job.details ?? {})));
  return [...names].sort((one, other) => rank(one) - rank(other));
}

/**
 * @param {{details?: Details} | undefined} job or one of its steps
 * @param {string} name
 */
export const detailOf = (job, name) => (job?.details && Object.hasOwn(job.details, name) ? job.details[name] : "");

/** @param {string} name of a step's detail. Only `description` is the service's own word. */
export const detailLabel = (name) => (name === "description" ? "Description" : name);

/** @param {string} stamp from the API, which writes it in the shop's zone */
export function dayAndTime(stamp) {
  const [weekday, day, month] = new Date(stamp.slice(0, 10)).toUTCString().split(/,? /);
  return `${weekday} ${Number(day)} ${month} ${stamp.slice(11, 16)}`;
}
