// @ts-check
// From the API's calendars, machines and resources to the plant that a planner edits.

import { MINUTE } from "../format.js";

/** A machine on several shifts has a calendar that is named after them all. */
export const AND = " + ";
const WORKING_DAYS = ["mon", "tue", "wed", "thu", "fri"];
const USUAL_SHIFTS = [
  ["Day", "06:00", "14:00"],
  ["Late", "14:00", "22:00"],
  ["Night", "22:00", "06:00"],
];

/**
 * @param {Equipment} equipment
 * @param {number} unit the shop's, in milliseconds
 * @returns {Plant}
 */
export function plantOf({ calendars, machines, resources }, unit) {
  const isJoint = (/** @type {string} */ name) =>
    name.includes(AND) && name.split(AND).every((part) => Object.hasOwn(calendars, part));
  const shifts = Object.entries(calendars)
    .filter(([name]) => !isJoint(name))
    .map(([name, { weekly, closed }]) => structuredClone({ name, weekly: weekly ?? null, closed: closed ?? [] }));
  const shiftsNamed = (/** @type {string | null | undefined} */ name) => {
    const names = name && isJoint(name) ? name.split(AND) : [name];
    return shifts.filter((shift) => names.includes(shift.name));
  };
  const allNeeds = machines.flatMap((machine) => machine.needs ?? []);
  const crews = resources.filter((one) => !one.stays).map((one) => crewOf(one, shiftsNamed, allNeeds));
  const tools = resources
    .filter((one) => one.stays)
    .map((body) => ({ name: body.id, count: Math.max(...teamsOf(body).map((team) => team.amount)), body }));
  /** @type {Map<string, Centre>} */
  const centres = new Map();
  for (const body of machines) {
    const name = body.groups[0] ?? body.id;
    const needs = new Map(crews.map((crew) => [crew, (body.needs ?? []).filter((one) => one.resource === crew.name)]));
    const station = { body: structuredClone(body), shifts: new Set(shiftsNamed(body.calendar)), needs, isNew: false };
    centres.set(name, { name, machines: [...(centres.get(name)?.machines ?? []), station] });
  }
  return { shifts, crews, tools, centres: [...centres.values()], minute: MINUTE / unit };
}

/** @param {Resource} resource */
export const teamsOf = ({ capacity = 1, calendar = null }) =>
  Array.isArray(capacity) ? capacity : [{ amount: capacity, calendar }];

/**
 * @param {Resource} body
 * @param {(name: string | null) => Shift[]} shiftsNamed
 * @param {Need[]} needs those of all machines
 * @returns {Crew}
 */
function crewOf(body, shiftsNamed, needs) {
  /** @type {Crew["people"]} */
  const people = new Map();
  for (const { amount, calendar } of teamsOf(body)) {
    for (const shift of calendar ? shiftsNamed(calendar) : [null]) people.set(shift, (people.get(shift) ?? 0) + amount);
  }
  const during = needs.find((need) => need.resource === body.id)?.during ?? "all";
  return { name: body.id, people, during, skills: body.skills ?? [], body };
}

/**
 * The plant that a file names: each machine is a work centre, on one shift.
 * @param {Preview["request"]} request
 * @param {number} unit
 */
export function plantNamedIn({ machines = [], resources = [] }, unit) {
  const centres = machines.map((machine) => ({ ...machine, groups: [machine.id] }));
  const plant = plantOf({ calendars: {}, machines: centres, resources }, unit);
  const day = addShift(plant);
  for (const station of plant.centres.flatMap((centre) => centre.machines)) {
    station.shifts.add(day);
    station.isNew = true;
  }
  return plant;
}

/**
 * @param {{name: string}[]} others
 * @param {string} stem
 */
export function freeName(others, stem) {
  let number = others.length + 1;
  while (others.some((other) => other.name === `${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}

/** @param {Plant} plant */
export function addShift(plant) {
  const isFree = (/** @type {string[]} */ [name]) => !plant.shifts.some((shift) => shift.name === name);
  const [name, from, to] = USUAL_SHIFTS.find(isFree) ?? [freeName(plant.shifts, "Shift"), "08:00", "16:00"];
  const shift = { name, weekly: [{ days: [...WORKING_DAYS], from, to }], closed: holidaysOf(plant), isNew: true };
  plant.shifts.push(shift);
  return shift;
}

/** @param {Holiday} holiday */
export const keyOfHoliday = ({ start, end }) => `${start.slice(0, 16)} ${end.slice(0, 16)}`;

/** @param {Plant} plant the closures of any of its shifts, each once */
export const holidaysOf = (plant) => [
  ...new Map(plant.shifts.flatMap((shift) => shift.closed).map((one) => [keyOfHoliday(one), one])).values(),
];

/**
 * Machines that the shop already has stay. A new one is like the last.
 * @param {Centre} centre
 * @param {number} count
 */
export function setMachineCount({ name, machines }, count) {
  while (machines.length > Math.max(count, 1) && machines[machines.length - 1].isNew) machines.pop();
  while (machines.length < count) {
    const { body, shifts, needs } = machines[machines.length - 1];
    machines.push({ body: structuredClone(body), shifts: new Set(shifts), needs: new Map(needs), isNew: true });
  }
  const taken = machines.filter((station) => !station.isNew).map((station) => ({ name: station.body.id }));
  for (const station of machines.filter((one) => one.isNew)) {
    station.body.id = machines.length === 1 ? name : freeName(taken, name);
    taken.push({ name: station.body.id });
  }
}
