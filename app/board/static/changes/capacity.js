// @ts-check
// Changes to the hours, the people and the machines, and to what the shop aims for.

import { teamsOf } from "../plant/model.js";
import { asOptions } from "../ui/controls.js";
import { AIMS } from "../words/phrases.js";
import { daysAfter, HOUR } from "../words/time.js";
import { period, selectField, timeField } from "./fields.js";

/** @typedef {(store: ShopStore) => Change} ChangeOfTheShop */

/** @param {{id: string}[]} things */
const namesOf = (things) => things.map(({ id }) => id);

/** @param {Shop} shop */
function equipment({ machines }) {
  const groups = [...new Set(machines.flatMap((machine) => machine.groups))].filter(
    (name) => !namesOf(machines).includes(name),
  );
  return [...asOptions(namesOf(machines)), ...groups.map((group) => [group, `the group ${group}`])];
}

/** @type {(first: string) => Field[]} */
const days = (first) => [
  { name: "first", label: "First day", type: "date", value: first },
  { name: "last", label: "Last day, if more than one", type: "date", optional: true },
];

/** @param {Answers} answers */
const wholeDays = ({ first, last }) => period(`${first}T00:00`, `${daysAfter(last || first, 1)}T00:00`);

/** @type {ChangeOfTheShop} */
export const maintenance = ({ shop, time }) => ({
  title: "Maintenance",
  fields: [
    selectField("machine", "Machine", equipment(shop)),
    { name: "reason", label: "Reason", type: "text", value: "Maintenance", optional: true },
    timeField("start", "From", `${daysAfter(time.today, 1)}T06:00`),
    timeField("end", "Until", `${daysAfter(time.today, 1)}T10:00`),
  ],
  event: ({ machine, reason, start, end }) => ({ type: "closure", machines: [machine], reason, ...period(start, end) }),
});

/** @type {ChangeOfTheShop} */
export const holiday = ({ time }) => ({
  title: "Holiday",
  hint: "Every machine is closed.",
  fields: days(daysAfter(time.today, 1)),
  event: (answers) => ({ type: "closure", reason: "Holiday", ...wholeDays(answers) }),
});

/** @type {Field} */
const STAFFED = { name: "staffed", type: "checkbox", value: "on", label: "With the people and tools" };

/** @type {ChangeOfTheShop} */
export const overtime = ({ shop, time }) => ({
  title: "Overtime",
  hint: "Work is not pulled forward at once: the alternatives that follow use the extra time.",
  fields: [
    selectField("machine", "On", [["", "every machine"], ...equipment(shop)]),
    ...(shop.resources.length ? [STAFFED] : []),
    timeField("start", "From", `${time.today}T22:00`),
    timeField("end", "Until", `${daysAfter(time.today, 1)}T02:00`),
  ],
  event: ({ machine, staffed, start, end }) => ({
    type: "overtime",
    ...period(start, end),
    machines: machine ? [machine] : namesOf(shop.machines),
    resources: staffed ? namesOf(shop.resources) : undefined,
  }),
});

/**
 * Who may be off: somebody of a crew, on one of its shifts, or the operator of a machine that needs no crew.
 * Each option's value holds the fields of the closure.
 * @param {Shop} shop
 */
function people({ resources, machines }) {
  const ofCrews = resources
    .filter((resource) => !resource.stays)
    .flatMap((crew) =>
      [...new Set(teamsOf(crew).map((team) => team.calendar))].map((shift) => [
        JSON.stringify({ resources: [crew.id], shift }),
        `${crew.id}${shift ? `, on ${shift}` : ""}`,
      ]),
    );
  const alone = machines.filter((machine) => !machine.needs?.length && !machine.outside);
  return [...ofCrews, ...alone.map(({ id }) => [JSON.stringify({ machines: [id] }), `the operator of ${id}`])];
}

/** @type {Field} */
const HOW_MANY = { name: "amount", label: "How many of them", type: "number", value: "1" };

/** @type {ChangeOfTheShop} */
export const offSick = ({ shop, time }) => ({
  title: "Off sick",
  hint: "They are missed on their own shift. Without its operator, a machine stands still.",
  fields: [
    selectField("who", "Who", people(shop)),
    ...(shop.resources.some((resource) => !resource.stays) ? [HOW_MANY] : []),
    ...days(time.today),
  ],
  event(answers) {
    const who = JSON.parse(answers.who);
    const { start, end } = wholeDays(answers);
    const amount = who.resources ? Number(answers.amount) : null;
    const since = answers.first === time.today ? shop.now : start; // Today's work stays done.
    return { type: "closure", ...who, amount, reason: "Off sick", start: since, end };
  },
});

/** @type {ChangeOfTheShop} */
export const newMachine = ({ shop }) => ({
  title: "Add a machine",
  hint: "It gets the other's hours, needs, changeovers, groups and open work. Later lists must name it, or its group.",
  fields: [
    { name: "name", label: "Name", type: "text" },
    selectField("like", "It is like", asOptions(namesOf(shop.machines))),
  ],
  event({ name, like }) {
    const id = name.trim();
    if (namesOf(shop.machines).includes(id)) throw new Error(`There is already a machine ${id}.`);
    return { type: "machine_change", machine: { ...shop.machines.find((one) => one.id === like), id }, like };
  },
});

/** @type {ChangeOfTheShop} */
export function aim({ shop, time }) {
  const { defaults } = shop;
  /** An MES may have given it in another form, which then stays unless another is typed. */
  const hoursOf = (/** @type {string} */ name) =>
    typeof defaults[name] === "number" ? String((defaults[name] * time.unit) / HOUR) : "";
  /** @type {(name: string, label: string) => Field} */
  const limit = (name, label) => ({ name, label, type: "number", value: hoursOf(name), optional: true });
  const usual = ["", "What suits the orders: on time if any has a due date"];
  return {
    title: "What the shop aims for",
    hint: "This counts for every search that names no aim, also those that the MES starts.",
    fields: [
      selectField("objective", "Aim for", [usual, ...AIMS], String(defaults.objective ?? "")),
      {
        name: "startsLate",
        type: "checkbox",
        label: "Start orders just in time for their due dates",
        value: defaults.timing === "just_in_time" ? "on" : "",
      },
      limit("overtime_after_shift", "Hours of overtime after a shift, at most (4 if empty)"),
      limit("overtime_on_saturday", "Hours of overtime on a Saturday, at most (8 if empty)"),
    ],
    event({ objective, startsLate, ...limits }) {
      const changed = {
        ...defaults,
        objective: objective || undefined,
        timing: startsLate ? "just_in_time" : undefined,
      };
      for (const [name, hours] of Object.entries(limits)) {
        if (hours !== hoursOf(name))
          Object.assign(changed, { [name]: hours ? (Number(hours) * HOUR) / time.unit : undefined });
      }
      return { type: "defaults_change", defaults: /** @type {Api.SolveRequest} */ (changed), solve: {} };
    },
  };
}
