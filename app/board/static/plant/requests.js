// @ts-check
// From the plant that a planner has edited back to the API's calendars, machines and resources.

import { weeklyOf } from "./hours.js";
import { isSame } from "./merging.js";
import { AND, ANY_TIME, machinesIn, shiftsIn, storedKey, storedName } from "./model.js";

/**
 * It throws to say what is wrong with the plant.
 * @param {Plant} plant
 */
export function requireSense(plant) {
  requireNames(plant.shifts, "shift");
  requireNames({ ...plant.crews, ...plant.tools }, "crew and tool");
  requireNames(plant.centres, "work centre");
  requireNames(plant.machines, "machine");
  for (const { name, shifts } of Object.values(plant.machines)) {
    const ticked = Object.keys(shifts).filter((key) => shifts[key]);
    if (ticked.length && !ticked.some((key) => plant.shifts[key])) {
      throw new Error(`${name} works only on a shift that you have removed, and would never close. Give it another.`);
    }
  }
  for (const crew of Object.values(plant.crews)) {
    if (!teamsIn(plant, crew).length) throw new Error(`Say how many of ${crew.name} there are on each shift.`);
  }
}

/** @type {(things: ByKey<{name: string}>, kind: string) => void} */
function requireNames(things, kind) {
  const names = Object.values(things).map(({ name }) => name);
  if (names.includes("")) throw new Error(`Each ${kind} needs a name.`);
  const twice = names.find((name, place) => names.indexOf(name) < place);
  if (twice) throw new Error(`${twice} is there twice. Each ${kind} needs a name of its own.`);
}

/** @type {(plant: Plant, crew: Crew) => Api.CrewView[]} */
const teamsIn = ({ shifts }, { people }) =>
  Object.entries(people)
    .filter(([key, amount]) => amount > 0 && (key === ANY_TIME || shifts[key]))
    .map(([key, amount]) => ({ amount, calendar: shifts[key]?.name ?? null }));

/** @type {(plant: Plant, shifts: string[]) => Api.CalendarView} */
function calendarOf(plant, shifts) {
  const holidays = Object.values(plant.holidays).filter(
    ({ start, spares }) => start && shifts.some((key) => !spares.includes(key)),
  );
  return {
    weekly: weeklyOf(shifts.map((key) => plant.shifts[key])),
    closed: holidays.map(({ start, end }) => ({ start, end })),
  };
}

/** @type {(plant: Plant, stored: string) => string} */
const calendarNow = ({ shifts }, stored) =>
  shifts[storedKey(stored)]?.name ??
  stored
    .split(AND)
    .map((part) => shifts[storedKey(part)]?.name ?? part)
    .join(AND);

/** @type {(plant: Plant, station: Station) => Omit<Api.MachineView, "calendar">} */
function machineOf(plant, station) {
  const { name, centre, otherGroups, outside, efficiency, batch_capacity } = station;
  const resources = Object.entries({ ...plant.crews, ...plant.tools });
  const needs = resources.flatMap(([key, { name }]) =>
    (station.needs[key] ?? []).map((claim) => ({ resource: name, ...claim })),
  );
  // A machine that was its own work centre forms a group once it is no longer alone.
  const isInAGroup = plant.centres[centre].isAGroup || machinesIn(plant, centre).length > 1;
  const groups = isInAGroup ? [plant.centres[centre].name, ...otherGroups] : [];
  const common = { id: name, groups, needs: [...needs, ...station.skills], efficiency };
  if (outside) return { ...common, outside, setups: [], lead_time: station.lead_time, lead_days: station.lead_days };
  return { ...common, setups: station.setups, batch_capacity: batch_capacity ?? undefined };
}

/** @type {(plant: Plant) => Equipment} */
export function equipmentOf(plant) {
  const calendars = new Map(Object.entries(plant.shifts).map(([key, { name }]) => [name, calendarOf(plant, [key])]));
  const centreByCentre = Object.keys(plant.centres).flatMap((centre) => machinesIn(plant, centre));
  const machines = centreByCentre.map(([, station]) => {
    const shifts = Object.keys(plant.shifts).filter((key) => station.shifts[key]);
    const calendar = shifts.map((key) => plant.shifts[key].name).join(AND) || null;
    if (calendar) calendars.set(calendar, calendarOf(plant, shifts));
    return { ...machineOf(plant, station), calendar };
  });
  const limitOf = (/** @type {Crew | Tool} */ { calendar }) => calendar && calendarNow(plant, calendar);
  const resources = [
    ...Object.values(plant.crews).map((crew) => ({
      id: crew.name,
      capacity: teamsIn(plant, crew),
      calendar: limitOf(crew),
      stays: false,
      skills: crew.skills,
    })),
    ...Object.values(plant.tools).map((tool) => ({
      id: tool.name,
      capacity: tool.count,
      calendar: limitOf(tool),
      stays: true,
    })),
  ];
  return { calendars: Object.fromEntries(calendars), machines, resources };
}

/** @type {(base: Plant, plant: Plant) => Plant} the stored plant, with the names that the planner has given */
function withNewNames(base, plant) {
  const renamed = structuredClone(base);
  for (const part of /** @type {const} */ (["shifts", "crews", "tools", "machines"])) {
    for (const [key, thing] of Object.entries(renamed[part])) thing.name = plant[part][key]?.name ?? thing.name;
  }
  return renamed;
}

/** @type {(stored: ByKey<{name: string}>, now: ByKey<{name: string}>) => {renamed: string[][], removed: string[]}} */
function fateOf(stored, now) {
  const kept = Object.keys(stored).filter((key) => now[key]);
  // A new part that has the name of a removed one only describes that anew.
  const newNames = Object.keys(now).flatMap((key) => (stored[key] ? [] : now[key].name));
  return {
    renamed: kept.map((key) => [stored[key].name, now[key].name]).filter(([old, name]) => old !== name),
    removed: Object.keys(stored).flatMap((key) =>
      now[key] || newNames.includes(stored[key].name) ? [] : stored[key].name,
    ),
  };
}

/** @type {(shop: Shop, base: Plant, plant: Plant) => ReturnType<typeof fateOf>} also of those that join shifts */
function fateOfCalendars({ calendars }, base, plant) {
  const gone = fateOf(base.shifts, plant.shifts).removed;
  const names = Object.keys(calendars);
  const removed = names.filter((name) => shiftsIn(name, calendars).some((shift) => gone.includes(shift)));
  const kept = names.filter((name) => !removed.includes(name));
  return {
    renamed: kept.map((name) => [name, calendarNow(plant, name)]).filter(([old, name]) => old !== name),
    removed,
  };
}

/**
 * Orders name a lone machine where they mean its centre, so its twins must be given its work.
 * @type {(base: Plant, plant: Plant) => string[][]}
 */
const twinsIn = (base, plant) =>
  Object.entries(plant.centres).flatMap(([centre, { name }]) => {
    const [[firstKey, first], ...others] = machinesIn(plant, centre);
    const twins = storedName(firstKey) === name ? others.filter(([key]) => !base.machines[key]) : [];
    return twins.map(([, twin]) => [twin.name, first.name]);
  });

/**
 * Only what differs is sent, so what the form cannot show stays as it is.
 * @type {(shop: Shop, base: Plant, plant: Plant) => EventBody}
 */
export function changeFrom(shop, base, plant) {
  const old = equipmentOf(withNewNames(base, plant));
  const wanted = equipmentOf(plant);
  /** @type {<Thing>(before: Thing[], after: Thing[]) => Thing[]} */
  const changed = (before, after) => after.filter((thing) => !before.some((other) => isSame(thing, other)));
  const oldCalendars = new Map(Object.entries(old.calendars));
  const calendars = Object.entries(wanted.calendars).flatMap(([name, calendar]) => {
    const fields = changed(Object.entries(oldCalendars.get(name) ?? {}), Object.entries(calendar));
    return fields.length ? [[name, Object.fromEntries(fields)]] : [];
  });
  const fates = Object.entries({
    calendars: fateOfCalendars(shop, base, plant),
    resources: fateOf({ ...base.crews, ...base.tools }, { ...plant.crews, ...plant.tools }),
    machines: fateOf(base.machines, plant.machines),
  });
  return {
    type: "plant_change",
    rename: Object.fromEntries(fates.map(([part, { renamed }]) => [part, Object.fromEntries(renamed)])),
    calendars: Object.fromEntries(calendars),
    resources: changed(old.resources, wanted.resources),
    machines: changed(old.machines, wanted.machines),
    like: Object.fromEntries(twinsIn(base, plant)),
    remove: Object.fromEntries(fates.map(([part, { removed }]) => [part, removed])),
    progress: plant.progress === base.progress ? undefined : plant.progress,
  };
}
