// @ts-check
// What an entry in a shop's history says.

import { count, fieldInWords, isSomebody, someOf } from "./phrases.js";
import { dayAndTime } from "./time.js";

const PARTS_OF_A_REMEDY_TOLD = 3;

/** @type {(cause: Api.Cause) => string} */
const step = ({ job, operation }) => `${job}, ${operation}`;

/** @type {(cause: Api.Cause) => string} */
const equipment = ({ machines = [], resources = [] }) => someOf([...machines, ...resources]) || "every machine";

/** @type {(cause: Api.Cause) => string} */
function plantChange({ calendars = [], resources = [], machines = [], renamed = [], removed = [], progress }) {
  const changed = [...calendars, ...resources, ...machines];
  const parts = [
    changed.length && someOf(changed),
    renamed.length && someOf(renamed.map(([old, name]) => `${old} is now ${name}`)),
    removed.length && `${someOf(removed)} removed`,
    progress && `progress is ${progress}`,
  ];
  return `The plant was changed: ${parts.filter(Boolean).join("; ")}`;
}

/** @type {(cause: Api.Cause) => string} */
function purchaseChange({ purchase, quantity, expected }) {
  if (quantity === 0) return `${purchase} was withdrawn`;
  const parts = [quantity && `${quantity} on order`, expected && `expected ${dayAndTime(expected)}`];
  return `The purchase ${purchase}: ${parts.filter(Boolean).join(", ") || "changed"}`;
}

/** @type {(cause: Api.Cause) => string} */
function operationChange(cause) {
  const { fields = [], chance } = cause;
  if (fields.length === 1 && (chance === 0 || chance === 1)) return `${step(cause)} is ${chance ? "" : "not "}needed`;
  return `${step(cause)} was changed: ${fields.map(fieldInWords).join(", ")}`;
}

/** @type {Record<string, (cause: Api.Cause) => string>} */
const CAUSES = {
  given: () => "The shop was set up with this schedule",
  commit: ({ moved = 0, new_jobs = [] }) =>
    `An alternative was committed that moves ${count(moved, "operation")}${new_jobs.length ? ` and places ${someOf(new_jobs)}` : ""}`,
  defaults_change: () => "What the shop aims for was changed",
  job_insertion: ({ jobs, inserted }) => (jobs ? `New: ${someOf(jobs, inserted)}` : "New orders came"),
  job_cancellation: ({ jobs = [] }) => `Cancelled: ${someOf(jobs)}`,
  job_change: ({ job, fields = [] }) => `${job} was changed: ${fields.map(fieldInWords).join(", ")}`,
  operation_change: operationChange,
  product_change: ({ product }) => `The product ${product} was added or changed`,
  job_split: ({ job, quantity, new_job }) => `${quantity} of ${job} were split off as ${new_job}`,
  job_sync: ({ inserted = 0, changed = 0, finished = 0, cancelled = 0 }) =>
    `The list of orders was read: ${inserted} new, ${changed} changed, ${finished} finished, ${cancelled} cancelled`,
  material_sync: () => "A list of materials was read",
  material_change: ({ material }) => `The material ${material} was added or changed`,
  stock_count: ({ material, quantity }) => `${material} was counted: ${quantity}`,
  purchase_change: purchaseChange,
  purchase_received: ({ purchase, quantity }) => `${quantity === undefined ? "" : `${quantity} of `}${purchase} came`,
  closure: (cause) => `Closed: ${equipment(cause)}${cause.reason ? ` (${cause.reason})` : ""}`,
  overtime: (cause) => `Overtime: ${equipment(cause)}`,
  calendar_change: ({ calendar }) => `The shift ${calendar} was changed`,
  machine_change: ({ machine }) => `${machine} was added or changed`,
  resource_change: ({ resource }) => `${resource} was added or changed`,
  plant_change: plantChange,
  retraction: () => "An undo",
  schedule_change: () => "The machines' lists were set",
  remedy: ({ events = [] }) =>
    ["A remedy was applied", ...events.slice(0, PARTS_OF_A_REMEDY_TOLD).map(causeText)].join(". "),
  machine_down: ({ machine }) => `${machine} went down`,
  machine_up: ({ machine }) => `${machine} came up again`,
  operation_progress: (cause) => `${step(cause)} reported its progress`,
  operation_started: (cause) => `${step(cause)} started`,
  operation_finished: (cause) => `${step(cause)} finished`,
  operation_paused: (cause) => `${step(cause)} was paused`,
  operation_resumed: (cause) => `${step(cause)} was resumed`,
  pin: (cause) => `${step(cause)} was pinned`,
  unpin: (cause) => `${step(cause)} was unpinned`,
};

/** @type {(cause: Api.Cause) => string} */
const causeText = (cause) => CAUSES[cause.type]?.(cause) ?? fieldInWords(cause.type);

/** @param {Api.HistoryEntry} entry */
export const entryText = ({ cause, takes_back }) =>
  takes_back ? `Taken back: ${causeText(takes_back)}` : causeText(cause);

/** @param {Api.HistoryEntry} entry */
export const isAReport = ({ cause }) => cause.type.startsWith("operation_") && cause.type !== "operation_change";

/** @param {Api.HistoryEntry} entry */
export const newsText = (entry) => entryText(entry) + (isSomebody(entry.by) ? ` (${entry.by})` : "");
