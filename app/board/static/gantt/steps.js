// @ts-check
// What several views work out from the rows of Gantt data.

const CUSTOMER = /customer|client|kunde/i;
const FIRST_DETAILS = [CUSTOMER, /part|item|article|artikel|teil/i];

/** @param {Api.Step} step */
export const keyOf = ({ job, operation }) => `${job}\n${operation}`;

/** @param {Api.Step} row */
export const stepOf = ({ job, operation }) => ({ job, operation });

/** @param {string | undefined} awaited */
export const gateName = (awaited) => `Awaiting ${awaited}`;

/**
 * A gate has no machine, so what it awaits stands in for one.
 * @param {Api.GanttOperation} row
 */
export const placeOf = ({ machine, awaits }) => machine ?? gateName(awaits);

/**
 * Returns those of the routing that it is on.
 * @param {Api.ProductBody & {routing?: string}} job
 */
export const stepsOf = ({ operations, routings = [], routing }) =>
  operations ?? (routings.find(({ id }) => id === routing) ?? routings[0]).operations;

/**
 * Work that was paused is one row, but has the machine in several stretches. Returns those, in order.
 * @param {Api.GanttOperation} row
 * @returns {Stretch[]}
 */
export function stretchesOf(row) {
  const stretches = [];
  let { setup_start, start } = row;
  for (const pause of row.pauses ?? []) {
    stretches.push({ machine: pause.machine ?? placeOf(row), setup_start, start, end: pause.start });
    setup_start = pause.setup_start;
    start = pause.end;
  }
  return [...stretches, { machine: placeOf(row), setup_start, start, end: row.end }];
}

/**
 * Paused work stands in its machine's list where it goes on.
 * @param {Api.GanttOperation} row
 */
export const lastStretchOf = (row) => stretchesOf(row)[row.pauses?.length ?? 0];

/** @type {(one: Api.GanttOperation, other: Api.GanttOperation) => boolean} */
export const shareALoad = (one, other) =>
  one === other || Boolean(one.load && other.load && keyOf(one.load) === keyOf(other.load));

/**
 * Returns one row for each turn on a list. The first of a load's rows stands for it.
 * @template {Api.GanttOperation} Row
 * @param {Row[]} rows
 */
export function onceALoad(rows) {
  const seen = new Set();
  return rows.filter(({ load }) => !load || (!seen.has(keyOf(load)) && seen.add(keyOf(load))));
}

/**
 * Returns who does it, each once, in the order in which they take it on.
 * @param {Api.GanttOperation} row
 */
export const peopleOf = (row) => [...new Set((row.who ?? []).map(({ resource }) => resource))];

/**
 * Returns the names of their details, customer and part first.
 * @param {{details?: Details}[]} things
 */
export function detailNames(things) {
  const rank = (/** @type {string} */ name) => {
    const found = FIRST_DETAILS.findIndex((pattern) => pattern.test(name));
    return found < 0 ? FIRST_DETAILS.length : found;
  };
  const names = new Set(things.flatMap((thing) => Object.keys(thing.details ?? {})));
  return [...names].sort((one, other) => rank(one) - rank(other));
}

/** @param {Api.GanttJob[]} jobs */
export const customerDetail = (jobs) => detailNames(jobs).find((name) => CUSTOMER.test(name));

/** @type {(thing: {details?: Details} | undefined, name: string) => string} */
export const detailOf = (thing, name) =>
  thing?.details && Object.hasOwn(thing.details, name) ? thing.details[name] : "";
