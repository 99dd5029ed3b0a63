// @ts-check
// The work centres: their machines and shifts, and what each machine needs.

import { html, nothing } from "../lit.js";
import { button } from "../ui/controls.js";
import { ACTIONS } from "../ui/table.js";
import { usualChangeoverInput } from "./changeovers.js";
import { input, nameInput, namesIn, numberInput, removal, section, tick } from "./controls.js";
import { addCentre, nameTheFirst, renameCentre, setMachineCount } from "./editing.js";
import { weeklyOf, workingDay } from "./hours.js";
import { machinesIn, shiftsOf } from "./model.js";

const MOST_MACHINES = 100;
const TRAITS = ["Needs skills", "Changeover, min", "Speed, %", "Oven holds", "Subcontractor"];
const HINT =
  "A need is for each machine: 0.5 if one person tends two. A machine on no shift is always open. " +
  "An oven takes several orders in one load, up to the pieces that it holds.";

/** @param {PlantForm} form */
export function centreSection(form) {
  const { plant } = form;
  const add = button("Add a work centre", () => form.changed(`${addCentre(plant)}: name`));
  const needs = Object.values(plant.crews).map(({ name }) => `Needs ${name}`);
  const headings = ["Work centre", "Machines", "Their names and shifts", ...needs, ...TRAITS, ACTIONS];
  const rows = Object.keys(plant.centres).map((key) => centreRow(form, key));
  return section({ title: "Work centres", hint: HINT, add }, headings, rows);
}

/** @type {(form: PlantForm, centre: string) => unknown[]} */
function centreRow(form, centre) {
  const { plant, base } = form;
  const { name } = plant.centres[centre];
  const entries = machinesIn(plant, centre);
  const machines = entries.map(([, machine]) => machine);
  const isOutside = machines.every(({ outside }) => outside);
  const limits = { min: 1, max: Math.max(machines.length, MOST_MACHINES), step: "1", required: true };
  const inside = [
    ...Object.entries(plant.crews).map(([key, crew]) => needInput(name, machines, key, crew)),
    skillsInput(name, machines),
    usualChangeoverInput(form, name, machines),
    numberInput(
      `${name}: speed in percent`,
      machines.map(({ efficiency }) => 100 * efficiency),
      (percent) => setAll(machines, { efficiency: percent / 100 || 1 }),
      { min: 1, max: 1000 },
    ),
    numberInput(
      `${name}: as an oven, holds`,
      machines.map(({ batch_capacity }) => batch_capacity ?? 0),
      (size) => setAll(machines, { batch_capacity: size || null }),
    ),
  ];
  const removeAll = () => {
    for (const [key] of entries) delete plant.machines[key];
    delete plant.centres[centre];
  };
  // The ERP's lists name the centres that the shop has, so those keep their names.
  const isNamed = Object.hasOwn(base.centres, centre);
  return [
    isNamed ? name : input(`${name}: name`, name, (typed) => renameCentre(plant, centre, typed), { required: true }),
    isOutside
      ? ""
      : numberInput(`${name}: machines`, [machines.length], (count) => setMachineCount(form, centre, count), limits),
    html`<div class="stations">${entries.map(([key], place) => machineLine(form, key, `${name}, machine ${place + 1}`))}</div>`,
    ...(isOutside ? inside.map(() => "") : inside),
    outsideCell(form, name, machines, isOutside),
    removal(form, name, removeAll),
  ];
}

/** @type {(machines: Station[], fields: Partial<Station>) => void} */
function setAll(machines, fields) {
  for (const machine of machines) Object.assign(machine, structuredClone(fields));
}

/** @type {(form: PlantForm, key: string, label: string) => unknown} */
function machineLine(form, key, label) {
  const { plant } = form;
  const machine = plant.machines[key];
  const ticks = Object.entries(plant.shifts).map(([shift, { name }]) =>
    tick(name, `${machine.name}: ${name}`, Boolean(machine.shifts[shift]), (isOn) => {
      const others = Object.keys(machine.shifts).filter((other) => other !== shift && plant.shifts[other]);
      machine.shifts = Object.fromEntries([...others, ...(isOn ? [shift] : [])].map((one) => [one, true]));
    }),
  );
  const remove = () => {
    delete plant.machines[key];
    nameTheFirst(plant, machine.centre);
  };
  const isOneOfSeveral = machinesIn(plant, machine.centre).length > 1;
  return html`
    <div class="ticks">
      ${nameInput(`${label}: name`, machine)} ${ticks.length ? ticks : "Always open"}
      ${isOneOfSeveral ? removal(form, machine.name, remove, "×") : nothing}
    </div>`;
}

/** @type {(centre: string, machines: Station[], key: string, crew: Crew) => unknown} */
function needInput(centre, machines, key, { name, during }) {
  const amounts = machines.map(({ needs }) => needs[key]?.[0]?.amount ?? 0);
  return numberInput(`${centre}: needs ${name}`, amounts, (amount) => {
    for (const { needs } of machines) {
      if (amount) needs[key] = [{ amount, during }];
      else delete needs[key];
    }
  });
}

/** @type {(centre: string, machines: Station[]) => unknown} a skill that it already needs keeps its amount */
function skillsInput(centre, machines) {
  const all = [...new Set(machines.flatMap(({ skills }) => skills.map(({ skill }) => skill)))];
  const setSkills = (/** @type {string} */ typed) => {
    for (const machine of machines) {
      const needOf = (/** @type {string} */ skill) => machine.skills.find((need) => need.skill === skill);
      machine.skills = namesIn(typed).map((skill) => needOf(skill) ?? { skill, amount: 1, during: "all" });
    }
  };
  return input(`${centre}: needs skills`, all.join(", "), setSkills, { look: "short" });
}

/** @type {(form: PlantForm, centre: string, machines: Station[], isOutside: boolean) => unknown} */
function outsideCell({ plant, minute }, centre, machines, isOutside) {
  const box = tick(isOutside ? "takes" : "", `${centre}: is a subcontractor`, isOutside, (outside) =>
    setAll(machines, { outside, efficiency: 1, batch_capacity: null, needs: {}, skills: [] }),
  );
  const dayOf = (/** @type {Station} */ machine) => workingDay(weeklyOf(shiftsOf(plant, machine))) * minute;
  const days = machines.map((machine) => machine.lead_days || machine.lead_time / dayOf(machine));
  const setDays = (/** @type {number} */ lead_days) => setAll(machines, { lead_days, lead_time: 0 });
  const field = numberInput(`${centre}: working days`, days, setDays, { placeholder: "as listed" });
  return html`<div class="ticks">${box}${isOutside ? [field, "working days"] : nothing}</div>`;
}
