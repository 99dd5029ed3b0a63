// @ts-check
// What happened on the floor: a breakdown, a repair, an overrun, a pause, scrap.

import { keyOf, lastStretchOf, stepOf } from "../gantt/steps.js";
import { asOptions } from "../ui/controls.js";
import { stepName } from "../words/phrases.js";
import { MINUTE } from "../words/time.js";
import { period, reportTime, selectField, timeField } from "./fields.js";

/** @typedef {(store: ShopStore, only?: Api.Step) => Change} OnAStep */

/** @type {Field} */
const UNTIL = { ...timeField("until", "Until, if known"), optional: true };

/** @type {(shop: Shop) => Field[]} a shop that follows the times of events may simply not have heard of the time yet */
const hasHappened = ({ clock }) =>
  clock === "event"
    ? [{ name: "happened", type: "checkbox", label: "It has happened already: move the shop's clock there" }]
    : [];

/** @type {(answers: Answers, time: ShopTime) => boolean} */
const isAhead = ({ at, happened }, time) => at > time.field(time.now) && !happened;

/** @type {(store: ShopStore) => Change} */
export const breakdown = ({ shop, time }) => ({
  title: "Breakdown",
  hint: "A stop that lies ahead is planned like maintenance, and leaves the clock alone.",
  fields: [
    selectField("machine", "Machine", asOptions(shop.machines.map(({ id }) => id))),
    timeField("at", "Since", time.field(time.now)),
    UNTIL,
    ...hasHappened(shop),
  ],
  event(answers) {
    const { machine, at, until } = answers;
    if (until) period(at, until);
    if (!isAhead(answers, time))
      return { type: "machine_down", machine, until: until || null, ...reportTime(at, time) };
    if (!until) throw new Error("This stop lies ahead, so say until when it lasts.");
    return { type: "closure", machines: [machine], ...period(at, until), reason: "Breakdown" };
  },
});

/** @type {(store: ShopStore) => Change} */
export function repair({ shop, gantt, time }) {
  const known = new Set(shop.machines.map(({ id }) => id));
  const lastEnd = (/** @type {Api.GanttMachine} */ { down = [] }) =>
    Date.parse(down.at(-1)?.end ?? "") || Number.MAX_VALUE;
  const machines = gantt.machines.filter(({ id, down }) => down && known.has(id));
  machines.sort((one, other) => lastEnd(other) - lastEnd(one));
  if (!machines.length) throw new Error("No machine has been reported down.");
  const options = machines.map((one) => [one.id, lastEnd(one) > time.now ? one.id : `${one.id}, which runs again`]);
  return {
    title: "Repair",
    hint: "A time that lies ahead is taken as the new estimate.",
    fields: [
      selectField("machine", "Machine", options),
      timeField("at", "Up again", time.field(time.now)),
      ...hasHappened(shop),
    ],
    event: (answers) =>
      isAhead(answers, time)
        ? { type: "machine_down", machine: answers.machine, until: answers.at }
        : { type: "machine_up", machine: answers.machine, ...reportTime(answers.at, time) },
  };
}

/**
 * Returns all that is running, and what may be: on each machine the last step that is only assumed to have ended,
 * and one that is due to begin.
 * @param {ShopStore} store
 */
function workInHand({ gantt, shop, time }) {
  const startOf = (/** @type {Api.GanttOperation} */ row) => Date.parse(lastStretchOf(row).start);
  const due = gantt.operations.filter((row) => startOf(row) <= time.now && !row.paused);
  due.sort((one, other) => startOf(one) - startOf(other));
  const last = new Map(due.filter((row) => row.state !== "planned").map((row) => [row.machine, row]));
  const inHand = due.filter((row) => row.state !== "done" || (row.assumed && last.get(row.machine) === row));
  return shop.machines.flatMap(({ id }) => inHand.filter((row) => row.machine === id));
}

/**
 * Returns the field that chooses one of these operations, and a function that tells which was chosen.
 * @param {Api.GanttOperation[]} all
 * @param {Api.Step | undefined} only
 * @param {string} ifNone is the error if there is nothing to choose from
 */
function stepChoice(all, only, ifNone = "No such work is under way.") {
  const rows = all.filter((row) => !only || keyOf(row) === keyOf(only));
  if (!rows.length) throw new Error(ifNone);
  const options = rows.map((row) => [JSON.stringify(stepOf(row)), `${row.machine}: ${stepName(row)}`]);
  /** @type {(answers: Answers) => Api.Step} */
  const chosen = ({ step }) => JSON.parse(step);
  return { field: selectField("step", "Operation", options), chosen };
}

/** @type {OnAStep} */
export function overrun(store, only) {
  const { field, chosen } = stepChoice(workInHand(store), only);
  return {
    title: "Overrun",
    fields: [field, { name: "minutes", label: "Working minutes still needed, from now", type: "number" }],
    event: (answers) => ({
      type: "operation_progress",
      ...chosen(answers),
      remaining: (Number(answers.minutes) * MINUTE) / store.time.unit,
    }),
  };
}

/** @type {OnAStep} */
export function pause(store, only) {
  const { time } = store;
  const { field, chosen } = stepChoice(workInHand(store), only);
  return {
    title: "Pause",
    hint: "The work is taken off, and frees its machine and its people. The rest is first on that machine's list.",
    fields: [field, timeField("at", "Since", time.field(time.now)), UNTIL],
    event(answers) {
      const { at, until } = answers;
      if (until) period(at, until);
      return { type: "operation_paused", ...chosen(answers), until: until || null, ...reportTime(at, time) };
    },
  };
}

/** @type {OnAStep} */
export function resumption({ gantt, time }, only) {
  const paused = gantt.operations.filter((row) => row.pauses && row.state !== "done");
  const { field, chosen } = stepChoice(paused, only, "No such work is paused.");
  return {
    title: "Resume",
    fields: [field, timeField("at", "Running again since", time.field(time.now))],
    event: (answers) => ({ type: "operation_resumed", ...chosen(answers), ...reportTime(answers.at, time) }),
  };
}

/** @type {OnAStep} */
export function scrap(store, only) {
  const { field, chosen } = stepChoice(
    [...workInHand(store), ...store.gantt.operations.filter((row) => row.paused)],
    only,
  );
  return {
    title: "Scrap",
    hint: "The later steps are timed for the pieces that are left.",
    fields: [field, { name: "scrap", label: "Pieces lost in this step so far", type: "number" }],
    event: (answers) => ({ type: "operation_progress", ...chosen(answers), scrap: Number(answers.scrap) }),
  };
}
