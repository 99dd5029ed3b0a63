// @ts-check
// From the API's calendars, machines and resources to the plant that a planner edits.

/** A machine on several shifts has a calendar that is named after them all. */
export const AND = " + ";
/** The key under which a crew has the people who are on no shift. */
export const ANY_TIME = "any time";
const STORED = "stored ";

/** @param {string} name that which it has in the shop */
export const storedKey = (name) => STORED + name;

/** @type {(key: string) => string | undefined} nothing for a part that is new */
export const storedName = (key) => (key.startsWith(STORED) ? key.slice(STORED.length) : undefined);

/** @type {<Thing>(things: ByKey<Thing>, thing: Thing) => string} */
export function add(things, thing) {
  const key = `new ${crypto.getRandomValues(new Uint32Array(1))}`;
  things[key] = thing;
  return key;
}

/** @type {(resource: Pick<Api.ResourceView, "capacity" | "calendar">) => Api.CrewView[]} */
export const teamsOf = ({ capacity, calendar }) =>
  Array.isArray(capacity) ? capacity : [{ amount: capacity, calendar }];

/**
 * Returns the names of the shifts that a calendar stands for.
 * @type {(name: string | null, calendars: Equipment["calendars"]) => string[]}
 */
export function shiftsIn(name, calendars) {
  if (name === null) return [];
  const parts = name.split(AND);
  return parts.every((part) => Object.hasOwn(calendars, part)) ? parts : [name];
}

/** @type {<Thing, Part>(things: Thing[], nameOf: (thing: Thing) => string, partOf: (thing: Thing) => Part) => ByKey<Part>} */
const byKey = (things, nameOf, partOf) =>
  Object.fromEntries(things.map((thing) => [storedKey(nameOf(thing)), partOf(thing)]));

/** @param {{id: string}} thing */
const idOf = ({ id }) => id;

/** @param {Api.MachineView} machine */
const centreNameOf = ({ id, groups }) => groups[0] ?? id;

/** @type {(equipment: Equipment & Pick<Shop, "progress">) => Plant} */
export function plantOf({ calendars, machines, resources, progress }) {
  const shifts = Object.entries(calendars).filter(([name]) => shiftsIn(name, calendars).length === 1);
  const closures = shifts.flatMap(([, { closed }]) => closed);
  /** @type {(closure: Api.ClosedView) => Holiday} */
  const holidayOf = ({ start, end }) => {
    const open = shifts.filter(([, { closed }]) => !closed.some((one) => one.start === start && one.end === end));
    return { start, end, spares: open.map(([name]) => storedKey(name)) };
  };
  /** @type {(tool: Api.ResourceView) => Tool} */
  const toolOf = (tool) => ({
    name: tool.id,
    count: Math.max(...teamsOf(tool).map(({ amount }) => amount)),
    calendar: tool.calendar,
  });
  return structuredClone({
    progress,
    shifts: byKey(
      shifts,
      ([name]) => name,
      ([name, { weekly }]) => ({ name, weekly }),
    ),
    holidays: byKey(closures, ({ start, end }) => `${start} ${end}`, holidayOf),
    crews: byKey(
      resources.filter(({ stays }) => !stays),
      idOf,
      (crew) => crewOf(crew, calendars, machines),
    ),
    tools: byKey(
      resources.filter(({ stays }) => stays),
      idOf,
      toolOf,
    ),
    centres: byKey(machines, centreNameOf, (machine) => ({
      name: centreNameOf(machine),
      isAGroup: machine.groups.length > 0,
    })),
    machines: byKey(machines, idOf, (machine) => stationOf(machine, calendars)),
  });
}

/** @type {(crew: Api.ResourceView, calendars: Equipment["calendars"], machines: Api.MachineView[]) => Crew} */
function crewOf(crew, calendars, machines) {
  /** @type {Crew["people"]} */
  const people = {};
  for (const { amount, calendar } of teamsOf(crew)) {
    for (const key of calendar ? shiftsIn(calendar, calendars).map(storedKey) : [ANY_TIME])
      people[key] = (people[key] ?? 0) + amount;
  }
  const during =
    machines.flatMap(({ needs = [] }) => needs).find(({ resource }) => resource === crew.id)?.during ?? "all";
  return {
    name: crew.id,
    people,
    during,
    skills: crew.skills ?? [],
    calendar: Array.isArray(crew.capacity) ? crew.calendar : null,
  };
}

/** @type {(machine: Api.MachineView, calendars: Equipment["calendars"]) => Station} */
export function stationOf(machine, calendars) {
  const {
    needs: all = [],
    outside = false,
    lead_time = 0,
    lead_days = 0,
    efficiency = 1,
    batch_capacity = null,
  } = machine;
  /** @type {Station["needs"]} */
  const needs = {};
  for (const { resource, amount, during } of all) {
    if (resource) needs[storedKey(resource)] = [...(needs[storedKey(resource)] ?? []), { amount, during }];
  }
  return {
    name: machine.id,
    centre: storedKey(centreNameOf(machine)),
    otherGroups: machine.groups.slice(1),
    shifts: byKey(shiftsIn(machine.calendar, calendars), String, () => true),
    needs,
    skills: all.filter(({ skill }) => skill),
    setups: machine.setups,
    outside,
    lead_time,
    lead_days,
    efficiency,
    batch_capacity,
  };
}

/** @type {(plant: Plant, centre: string) => [key: string, machine: Station][]} */
export const machinesIn = ({ machines }, centre) =>
  Object.entries(machines).filter(([, machine]) => machine.centre === centre);

/** @type {(plant: Plant, machine: Station) => Shift[]} */
export const shiftsOf = (plant, { shifts }) =>
  Object.entries(plant.shifts).flatMap(([key, shift]) => (shifts[key] ? shift : []));
