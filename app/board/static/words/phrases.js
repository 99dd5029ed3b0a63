// @ts-check
// Words that several views share.

const MOST_NAMED = 4;
const NOBODY_IN_PARTICULAR = "local"; // All callers have this name while the service has no keys.

/** @type {Record<Objective, {aim: string, name: string}>} */
export const OBJECTIVES = {
  makespan: { aim: "Earliest end of all work", name: "All work ends in" },
  delivery: { aim: "Orders on time, come what may", name: "Lateness to expect" },
  weighted_tardiness: { aim: "Least lateness", name: "Time late, by weight" },
  late_orders: { aim: "Fewest late orders", name: "Late orders, by weight" },
  total_flow_time: { aim: "Shortest time in the shop", name: "Total time in shop" },
  max_workload: { aim: "Lightest busiest machine", name: "Busiest machine" },
  total_workload: { aim: "Least machine time", name: "Total machine time" },
};

export const AIMS = Object.entries(OBJECTIVES).map(([name, { aim }]) => [name, aim]);

export const PROGRESS = {
  assumed: "Work is assumed to run as planned, unless a report or a list says otherwise",
  reported: "The floor reports each start and finish, and work that is not reported waits",
};

/** @type {Record<string, string>} */
const FIELDS = {
  after: "links to other orders",
  batch_capacity: "oven size",
  calendar: "shifts",
  capacity: "size",
  closed: "holidays",
  due: "due date",
  efficiency: "speed",
  chances: "findings",
  hold: "hold status",
  max_wait: "longest wait",
  operations: "routing",
  per_unit: "time per piece",
  progress: "way that progress is known",
  release: "release date",
  remaining: "time left",
  setups: "changeovers",
  uses: "materials",
  weekly: "hours",
};

/** @param {string} name as the API has it */
export const fieldInWords = (name) => (Object.hasOwn(FIELDS, name) ? FIELDS[name] : name.replaceAll("_", " "));

/** @param {number} number */
export const figure = (number) => number.toLocaleString("en");

/** @type {(number: number, one: string, many?: string) => string} */
export const count = (number, one, many = `${one}s`) => `${figure(number)} ${number === 1 ? one : many}`;

/** @param {number} share */
export const percent = (share) => `${Math.round(100 * share)}%`;

/** @param {number} chance which is never known well enough to be called certain */
export function chanceOf(chance) {
  if (chance >= 0.995) return "over 99%";
  return chance < 0.005 ? "under 1%" : percent(chance);
}

/**
 * @param {Iterable<string>} names
 * @param {number} [total] if they are only the first of more
 */
export function someOf(names, total) {
  const all = [...names];
  const more = (total ?? all.length) - MOST_NAMED;
  return all.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${figure(more)} more` : "");
}

/** @param {string[]} words */
export const joined = (words) => (words.length > 1 ? `${words.slice(0, -1).join(", ")} and ${words.at(-1)}` : words[0]);

/** @param {Api.Edit[]} edits */
export const listsOf = (edits) =>
  `the lists of ${someOf(new Set(edits.flatMap((edit) => [edit.previous_machine, edit.machine])))}`;

/** @param {Api.Step} step */
export const stepName = ({ job, operation }) => `${job}, ${operation}`;

/** @param {unknown} by the name of a key */
export const isSomebody = (by) => Boolean(by) && by !== NOBODY_IN_PARTICULAR;

/** @param {unknown} by */
export const whoWas = (by) => (isSomebody(by) ? String(by) : "Somebody");

/** @param {string} name of a step's detail. Only `description` is the service's own word. */
export const detailLabel = (name) => (name === "description" ? "Description" : name);
