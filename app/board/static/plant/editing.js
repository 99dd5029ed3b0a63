// @ts-check
// The edits of a plant that touch more than one field.

import { add, machinesIn, plantOf, stationOf, storedName } from "./model.js";

/** @type {Api.ShiftView["days"]} */
const WORKING_DAYS = ["mon", "tue", "wed", "thu", "fri"];
const USUAL_SHIFTS = [
  ["Day", "06:00", "14:00"],
  ["Late", "14:00", "22:00"],
  ["Night", "22:00", "06:00"],
];

/** @type {(others: ByKey<{name: string}>, stem: string, first?: number) => string} */
export function freeName(others, stem, first = Object.keys(others).length + 1) {
  let number = first;
  while (Object.values(others).some(({ name }) => name === `${stem} ${number}`)) number += 1;
  return `${stem} ${number}`;
}

/** @param {Plant} plant */
export function addShift({ shifts }) {
  const isFree = (/** @type {string[]} */ [wanted]) => !Object.values(shifts).some(({ name }) => name === wanted);
  const [name, from, to] = USUAL_SHIFTS.find(isFree) ?? [freeName(shifts, "Shift"), "08:00", "16:00"];
  return add(shifts, { name, weekly: [{ days: [...WORKING_DAYS], from, to }] });
}

/** @type {(plant: Plant, machine: Api.MachineView) => void} it is alone in a new centre, and on the first shift */
function addCentreOf(plant, machine) {
  const centre = add(plant.centres, { name: machine.id, isAGroup: true });
  const shifts = Object.fromEntries(
    Object.keys(plant.shifts)
      .slice(0, 1)
      .map((key) => [key, true]),
  );
  add(plant.machines, { ...stationOf(machine, {}), centre, shifts });
}

/** @param {Plant} plant */
export function addCentre(plant) {
  const id = freeName(plant.centres, "Centre");
  addCentreOf(plant, { id, groups: [], calendar: null, setups: [] });
  return id;
}

/**
 * The plant that a file names: each machine is a work centre, on one shift.
 * @type {(machines: Partial<Api.MachineView>[], tools: Partial<Api.ResourceView>[]) => Plant}
 */
export function plantNamedIn(machines, tools) {
  const resources = tools.map((tool) => ({ id: "", capacity: 1, calendar: null, stays: true, ...tool }));
  const plant = plantOf({ calendars: {}, machines: [], resources, progress: "assumed" });
  addShift(plant);
  for (const machine of machines) addCentreOf(plant, { id: "", groups: [], calendar: null, setups: [], ...machine });
  return plant;
}

/**
 * A machine that was taken away comes back first. A new one is like the last.
 * @type {(form: PlantForm, centre: string, count: number) => void}
 */
export function setMachineCount({ plant, base }, centre, count) {
  for (const [key] of machinesIn(plant, centre).slice(count)) delete plant.machines[key];
  const { name } = plant.centres[centre];
  for (let machines = machinesIn(plant, centre); machines.length < count; machines = machinesIn(plant, centre)) {
    const [, last] = machines[machines.length - 1];
    const gone = machinesIn(base, centre).find(([key]) => !plant.machines[key]);
    if (gone) plant.machines[gone[0]] = structuredClone(gone[1]);
    else add(plant.machines, { ...structuredClone(last), name: freeName(plant.machines, name, machines.length + 1) });
  }
  nameTheFirst(plant, centre);
}

/**
 * Orders that name the centre must reach all its machines, so only a lone one may be called what the centre is.
 * @type {(plant: Plant, centre: string) => void}
 */
export function nameTheFirst(plant, centre) {
  const { name } = plant.centres[centre];
  const [[key, first], ...others] = machinesIn(plant, centre);
  const wasCalledSo = (storedName(key) ?? name) === name;
  if (others.length && first.name === name) first.name = freeName(plant.machines, name, 1);
  if (!others.length && first.name === `${name} 1` && wasCalledSo) first.name = name;
}

/** @type {(plant: Plant, centre: string, name: string) => void} its machines' names follow, unless they were typed */
export function renameCentre(plant, centre, name) {
  const old = plant.centres[centre].name;
  const machines = machinesIn(plant, centre);
  for (const [place, [, machine]] of machines.entries()) {
    const suffix = machines.length > 1 ? ` ${place + 1}` : "";
    if (machine.name === old + suffix) machine.name = name + suffix;
  }
  plant.centres[centre].name = name;
}
