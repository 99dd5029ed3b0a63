// @ts-check
// What happened on the floor: a breakdown, a repair, an overrun, a pause, scrap.

import { board } from "../shared/board.js";
import { lastStretchOf } from "../shared/stretches.js";
import { asOptions, period, reportTime, selectField, timeField, wallNow } from "./fields.js";

const machineNames = () => asOptions(board.shop.machines.map((machine) => machine.id));

/** @returns {Field[]} a shop that follows the times of events may simply not have heard of the time yet */
const hasHappened = () =>
  board.shop.clock === "event"
    ? [{ name: "happened", type: "checkbox", label: "It has happened already: move the shop's clock there" }]
    : [];

/** @param {Record<string, string>} values */
const isAhead = ({ at, happened }) => at > wallNow() && !happened;

/** @returns {Change} */
export const breakdown = () => ({
  title: "Breakdown",
  hint: "A stop that lies ahead is planned like maintenance, and leaves the clock alone.",
  fields: [
    selectField("machine", "Machine", machineNames()),
    timeField("at", "Since", wallNow()),
    { ...timeField("until", "Until, if known"), optional: true },
    ...hasHappened(),
  ],
  event(values) {
    const { machine, at, until } = values;
    if (!isAhead(values)) return { type: "machine_down", machine, until: until || null, ...reportTime(at) };
    if (!until) throw new Error("This stop lies ahead, so say until when it lasts.");
    return { type: "closure", machines: [machine], ...period(at, until), reason: "Breakdown" };
  },
});

/** @returns {Change} */
export function repair() {
  const lastEnd = (/** @type {Period[]} */ down) => (down.at(-1)?.end ? Date.parse(down.at(-1)?.end ?? "") : Infinity);
  const down = (board.schedule?.gantt.machines ?? [])
    .flatMap(({ id, down }) => (down ? [{ id, until: lastEnd(down) }] : []))
    .sort((one, other) => Number(other.until > one.until) - Number(one.until > other.until));
  if (!down.length) throw new Error("No machine has been reported down.");
  return {
    title: "Repair",
    hint: "A time that lies ahead is taken as the new estimate.",
    fields: [
      selectField("machine", "Machine", asOptions(down.map(({ id }) => id))),
      timeField("at", "Up again", wallNow()),
      ...hasHappened(),
    ],
    event: (values) =>
      isAhead(values)
        ? { type: "machine_down", machine: values.machine, until: values.at }
        : { type: "machine_up", machine: values.machine, ...reportTime(values.at) },
  };
}

/** On each machine, the last to have begun, which may only be assumed to have ended. */
function workInHand() {
  /** @type {Map<string, GanttOperation>} */
  const found = new Map();
  const unpaused = plannedRows().filter((row) => !row.paused);
  const rows = unpaused.map((row) => ({ row, start: Date.parse(lastStretchOf(row).start) }));
  for (const { row, start } of rows.sort((one, other) => one.start - other.start)) {
    if (start <= board.time.now) found.set(row.machine, row);
  }
  return board.shop.machines.flatMap(({ id }) => found.get(id) ?? []);
}

const plannedRows = () => board.schedule?.gantt.operations ?? [];

/**
 * Returns the field that chooses one of these operations, and a function that tells which was chosen.
 * @param {GanttOperation[]} rows
 * @param {string} ifNone is the error if there is nothing to choose from
 */
function stepChoice(rows, ifNone = "No work has begun yet.") {
  if (!rows.length) throw new Error(ifNone);
  const options = rows.map((row, index) => [String(index), `${row.machine}: ${row.job}, ${row.operation}`]);
  /** @param {Record<string, string>} values */
  const chosen = ({ step }) => ({ job: rows[Number(step)].job, operation: rows[Number(step)].operation });
  return { field: selectField("step", "Operation", options), chosen };
}

/**
 * @param {GanttOperation} [only]
 * @returns {Change}
 */
export function overrun(only) {
  const { field, chosen } = stepChoice(only ? [only] : workInHand());
  return {
    title: "Overrun",
    fields: [field, { name: "minutes", label: "Working minutes still needed, from now", type: "number" }],
    event: (values) => ({ type: "operation_progress", ...chosen(values), remaining: `PT${Number(values.minutes)}M` }),
  };
}

/**
 * @param {GanttOperation} [only]
 * @returns {Change}
 */
export function pause(only) {
  const { field, chosen } = stepChoice(only ? [only] : workInHand());
  return {
    title: "Pause",
    hint: "The work is taken off, and frees its machine and its people. The rest is first on that machine's list.",
    fields: [field, timeField("at", "Since", wallNow()), { ...timeField("until", "Until, if known"), optional: true }],
    event: (values) => ({
      type: "operation_paused",
      ...chosen(values),
      until: values.until || null,
      ...reportTime(values.at),
    }),
  };
}

/**
 * @param {GanttOperation} [only]
 * @returns {Change}
 */
export function resumption(only) {
  const paused = plannedRows().filter((row) => row.pauses && row.state !== "done");
  const { field, chosen } = stepChoice(only ? [only] : paused, "No work is paused.");
  return {
    title: "Resume",
    fields: [field, timeField("at", "Running again since", wallNow())],
    event: (values) => ({ type: "operation_resumed", ...chosen(values), ...reportTime(values.at) }),
  };
}

/** @returns {Change} */
export function scrap() {
  const { field, chosen } = stepChoice([...workInHand(), ...plannedRows().filter((row) => row.paused)]);
  return {
    title: "Scrap",
    hint: "The later steps are timed for the pieces that are left.",
    fields: [field, { name: "scrap", label: "Pieces lost in this step so far", type: "number" }],
    event: (values) => ({ type: "operation_progress", ...chosen(values), scrap: Number(values.scrap) }),
  };
}
