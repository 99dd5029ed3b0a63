// @ts-check
// Changes to the hours, the people and the machines, and to what the shop aims for.

import { HOUR, OBJECTIVES } from "../format.js";
import { teamsOf } from "../plant/model.js";
import { board, usualAim } from "../shared/board.js";
import { asOptions, dayAfter, groupNames, period, selectField, timeField, wallNow } from "./fields.js";

const today = () => wallNow().slice(0, 10);
const tomorrowAt = (/** @type {string} */ time) => `${dayAfter(today())}T${time}`;
const resourceNames = () => board.shop.resources.map((resource) => resource.id);

const equipment = () => [
  ...asOptions(board.shop.machines.map((machine) => machine.id)),
  ...groupNames().map((group) => [group, `the group ${group}`]),
];

/** @returns {Field[]} */
const days = (/** @type {string} */ first) => [
  { name: "first", label: "First day", type: "date", value: first },
  { name: "last", label: "Last day, if more than one", type: "date", optional: true },
];

/** @param {Record<string, string>} values */
const wholeDays = ({ first, last }) => period(`${first}T00:00`, `${dayAfter(last || first)}T00:00`);

/** @returns {Change} */
export const maintenance = () => ({
  title: "Maintenance",
  fields: [
    selectField("machine", "Machine", equipment()),
    { name: "reason", label: "Reason", type: "text", value: "Maintenance", optional: true },
    timeField("start", "From", tomorrowAt("06:00")),
    timeField("end", "Until", tomorrowAt("10:00")),
  ],
  event: ({ machine, reason, start, end }) => ({ type: "closure", machines: [machine], reason, ...period(start, end) }),
});

/** @returns {Change} */
export const holiday = () => ({
  title: "Holiday",
  hint: "Every machine is closed.",
  fields: days(dayAfter(today())),
  event: (values) => ({ type: "closure", reason: "Holiday", ...wholeDays(values) }),
});

/** @returns {Change} */
export const overtime = () => ({
  title: "Overtime",
  hint: "Work is not pulled forward at once: the alternatives that follow use the extra time.",
  fields: [
    selectField("machine", "On", [["", "every machine"], ...equipment()]),
    ...(resourceNames().length
      ? [/** @type {Field} */ ({ name: "staffed", type: "checkbox", value: "on", label: "With the people and tools" })]
      : []),
    timeField("start", "From", `${today()}T22:00`),
    timeField("end", "Until", tomorrowAt("02:00")),
  ],
  event({ machine, staffed, start, end }) {
    const machines = machine ? [machine] : board.shop.machines.map(({ id }) => id);
    return { type: "overtime", ...period(start, end), machines, ...(staffed ? { resources: resourceNames() } : {}) };
  },
});

/** Who may be off: somebody of a crew, on one of its shifts, or the operator of a machine that needs no crew. */
function people() {
  const { resources, machines } = board.shop;
  const ofCrews = resources
    .filter((resource) => !resource.stays)
    .flatMap((crew) =>
      [...new Set(teamsOf(crew).map((team) => team.calendar))].map((shift) => ({
        text: `${crew.id}${shift ? `, on ${shift}` : ""}`,
        fields: { resources: [crew.id], shift },
      })),
    );
  const alone = machines.filter((machine) => !machine.needs?.length && !machine.outside);
  return [...ofCrews, ...alone.map(({ id }) => ({ text: `the operator of ${id}`, fields: { machines: [id] } }))];
}

/** @returns {Change} */
export function offSick() {
  const everyone = people();
  /** @type {Field[]} */
  const howMany = [{ name: "amount", label: "How many of them", type: "number", value: "1" }];
  const who = everyone.map(({ text }, place) => [String(place), text]);
  return {
    title: "Off sick",
    hint: "They are missed on their own shift. Without its operator, a machine stands still.",
    fields: [
      selectField("who", "Who", who),
      ...(everyone.some((one) => "resources" in one.fields) ? howMany : []),
      ...days(today()),
    ],
    event(values) {
      const { fields } = everyone[Number(values.who)];
      const { start, end } = wholeDays(values);
      const amount = "resources" in fields ? Number(values.amount) : null;
      const since = values.first === today() ? new Date(board.time.now).toISOString() : start; // today's work stays done
      return { type: "closure", ...fields, amount, reason: "Off sick", start: since, end };
    },
  };
}

/** @returns {Change} */
export const newMachine = () => ({
  title: "Add a machine",
  hint: "It gets the other's hours, needs, changeovers, groups and open work. Later lists must name it, or its group.",
  fields: [
    { name: "name", label: "Name", type: "text" },
    selectField("like", "It is like", asOptions(board.shop.machines.map(({ id }) => id))),
  ],
  event({ name, like }) {
    const id = name.trim();
    if (board.shop.machines.some((machine) => machine.id === id)) throw new Error(`There is already a machine ${id}.`);
    return { type: "machine_change", machine: { ...board.shop.machines.find((one) => one.id === like), id }, like };
  },
});

/** @param {string} name one of the shop's defaults, which an MES may have given in another form */
function hoursOf(name) {
  const duration = board.shop.defaults[name];
  return typeof duration === "number" ? String((duration * board.time.unit) / HOUR) : "";
}

/** @type {(name: string, label: string) => Field} */
const overtimeLimit = (name, label) => ({ name, label, type: "number", value: hoursOf(name), optional: true });

/** @returns {Change} */
export const aim = () => ({
  title: "What the shop aims for",
  hint: "This counts for every search that names no aim, also those that the MES starts.",
  fields: [
    selectField(
      "objective",
      "Aim for",
      Object.entries(OBJECTIVES).map(([name, { aim }]) => [name, aim]),
      usualAim(),
    ),
    {
      name: "startsLate",
      type: "checkbox",
      label: "Start orders just in time for their due dates",
      value: board.shop.defaults.timing === "just_in_time" ? "on" : "",
    },
    overtimeLimit("overtime_after_shift", "Hours of overtime after a shift, at most (4 if empty)"),
    overtimeLimit("overtime_on_saturday", "Hours of overtime on a Saturday, at most (8 if empty)"),
  ],
  event({ objective, startsLate, ...limits }) {
    const timing = startsLate ? "just_in_time" : undefined;
    const defaults = { ...board.shop.defaults, objective, timing };
    for (const [name, hours] of Object.entries(limits)) {
      if (hours === hoursOf(name)) continue;
      Object.assign(defaults, { [name]: hours ? (Number(hours) * HOUR) / board.time.unit : undefined });
    }
    return { type: "defaults_change", defaults, solve: {} };
  },
});
