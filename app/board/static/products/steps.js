// @ts-check
// A product's steps as rows that can be edited, and back. What a row does not show stays as it is.

/** @typedef {Partial<Api.OperationBody> & {id: string}} Step with no `after`, it follows the one before it */
/** @typedef {{routing: string, step: Step, attributes: string}} StepRow `attributes` are as they are typed */

export const AS_IT_IS = "";
export const GATE = "gate";
const MACHINE = "machine ";
const GROUP = "group ";

/** @type {(product: Api.ProductBody) => StepRow[]} */
export function rowsOf({ operations = [], routings = [{ id: "", operations }] }) {
  return routings.flatMap(({ id, operations: steps }) =>
    steps.map((step, place) => {
      const isInLine = JSON.stringify(step.after) === JSON.stringify(place ? [steps[place - 1].id] : []);
      const attributes = Object.entries(step.attributes ?? {}).map((pair) => pair.join("="));
      return {
        routing: id,
        step: { ...step, after: isInLine ? undefined : step.after },
        attributes: attributes.join(", "),
      };
    }),
  );
}

/** @type {(step: Step) => string} */
export function placeOf({ awaits, group, machines = {} }) {
  const names = Object.keys(machines);
  if (awaits !== undefined) return GATE;
  if (group) return GROUP + group;
  return names.length === 1 ? MACHINE + names[0] : AS_IT_IS;
}

/** @type {(machines: Api.MachineView[], step: Step) => string[][]} */
export function placesFor(machines, step) {
  const named = Object.keys(step.machines ?? {});
  const groups = new Set([...machines.flatMap(({ groups }) => groups), ...(step.group ? [step.group] : [])]);
  const singles = new Set([...machines.map(({ id }) => id), ...named]);
  return [
    ...(placeOf(step) === AS_IT_IS ? [[AS_IT_IS, named.join(" or ")]] : []),
    ...[...groups].map((name) => [GROUP + name, `any of ${name}`]),
    ...[...singles].map((name) => [MACHINE + name, name]),
    [GATE, "a gate, for…"],
  ];
}

/** @type {(times: number | Record<string, number> | undefined) => number[]} one for each machine, or one for all */
export const timesIn = (times) => (typeof times === "object" ? Object.values(times) : [times ?? 0]);

/** @param {Step} step */
export const durationsOf = ({ machines, duration }) => timesIn(machines ?? duration);

/** @type {(step: Step, duration: number) => void} */
export function setDuration(step, duration) {
  if (step.machines) for (const name of Object.keys(step.machines)) step.machines[name] = duration;
  else step.duration = duration;
}

/**
 * It takes the times of its first machine along.
 * @type {(step: Step, place: string) => Step}
 */
export function movedTo(step, place) {
  const [duration] = durationsOf(step);
  const { id, after, chance, details } = step;
  if (place === GATE) return { id, after, chance, details, duration, awaits: "approval" };
  const first = (/** @type {Step["setup"]} */ times) => timesIn(times)[0] || undefined;
  const times = { setup: first(step.setup), per_unit: first(step.per_unit), lead_days: first(step.lead_days) };
  const unplaced = { ...step, ...times, awaits: undefined, group: undefined, machines: undefined, duration: undefined };
  if (place.startsWith(GROUP)) return { ...unplaced, group: place.slice(GROUP.length), duration };
  return { ...unplaced, machines: { [place.slice(MACHINE.length)]: duration } };
}

/** @type {(rows: StepRow[], row: StepRow, names: string[]) => void} those that name its step name these instead */
export function relink(rows, { routing, step }, names) {
  for (const other of rows.filter((one) => one.routing === routing)) {
    other.step.after = other.step.after?.flatMap((name) => (name === step.id ? names : [name]));
  }
}

/** @type {(rows: StepRow[], row: StepRow) => void} what followed it waits for what it did */
export function removeRow(rows, row) {
  const own = rows.filter(({ routing }) => routing === row.routing);
  const [previous, next] = [own[own.indexOf(row) - 1], own[own.indexOf(row) + 1]];
  const awaited = row.step.after?.map(String) ?? (previous ? [previous.step.id] : []);
  if (next && row.step.after) next.step.after ??= [row.step.id];
  relink(rows, row, awaited);
  rows.splice(rows.indexOf(row), 1);
}

/** @type {(row: StepRow) => Record<string, string>} */
function attributesOf({ step, attributes }) {
  const pairs = attributes.split(",").filter((typed) => typed.trim());
  return Object.fromEntries(
    pairs.map((typed) => {
      const [name, value] = typed.split("=").map((part) => part.trim());
      if (!name || !value) throw new Error(`Write the attributes of ${step.id} as in colour=red, size=L.`);
      return [name, value];
    }),
  );
}

/** @type {(row: StepRow) => Api.OperationRequest} */
function requestOf(row) {
  const [asItWas] = rowsOf({ id: "", operations: [/** @type {Api.OperationBody} */ (row.step)] });
  return row.attributes === asItWas.attributes ? row.step : { ...row.step, attributes: attributesOf(row) };
}

/** @type {(id: string, rows: StepRow[]) => Api.ProductRequest} */
export function productOf(id, rows) {
  const names = [...new Set(rows.map(({ routing }) => routing))];
  if (!names.length) throw new Error("Add a step.");
  const stepsOn = (/** @type {string} */ name) => rows.filter(({ routing }) => routing === name).map(requestOf);
  if (names.length === 1 && !names[0]) return { id, operations: stepsOn("") };
  if (names.includes("")) throw new Error("Name the routing of every step, or of none.");
  return { id, routings: names.map((name) => ({ id: name, operations: stepsOn(name) })) };
}
