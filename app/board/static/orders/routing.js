// @ts-check
// The routing of a rush order, as rows that were typed or copied from another order.

import { gateName, stepsOf } from "../gantt/steps.js";

/** @typedef {Api.OperationBody & {machines: Record<string, number>}} ModelStep */
/** @typedef {Omit<Api.JobBody, "operations"> & {operations: ModelStep[]}} Model the order that is copied */
/** @typedef {{operation: string, machine: string, typed?: string}} RoutingRow a row with no typed time has its model's */

/** What a copied step keeps, whatever its times become. */
const RULES = /** @type {const} */ ([
  "family",
  "attributes",
  "pausable",
  "size",
  "needs",
  "uses",
  "wait",
  "max_wait",
  "pass_on",
  "lead_days",
  "chance",
  "details",
]);

/**
 * A gate gets a row too, with what it awaits in place of a machine.
 * @type {(job: Api.JobBody) => Model}
 */
export const modelOf = (job) => ({
  ...job,
  operations: stepsOf(job).map((step) => ({ machines: { [gateName(step.awaits)]: step.duration ?? 0 }, ...step })),
});

/** @type {(times: number | Record<string, number> | undefined, machine: string) => number} */
const timeOn = (times, machine) => (typeof times === "object" ? times[machine] : times) ?? 0;

/** @type {(row: RoutingRow, model: Model | undefined) => ModelStep | undefined} */
const copiedStep = ({ operation, machine }, model) =>
  model?.operations.find(({ id, machines }) => id === operation && Object.hasOwn(machines, machine));

/**
 * A copied time follows the quantity, and a typed one stays.
 * @type {(row: RoutingRow, model: Model | undefined, quantity: number) => string}
 */
export function durationOf(row, model, quantity) {
  const step = copiedStep(row, model);
  if (row.typed !== undefined || !step) return row.typed ?? "";
  const whole =
    timeOn(step.setup, row.machine) + step.machines[row.machine] + quantity * timeOn(step.per_unit, row.machine);
  return String(Number(whole.toFixed(6)));
}

/** @type {(model: Model) => RoutingRow[]} */
export const rowsOf = ({ operations }) =>
  operations.flatMap(({ id, machines }) => Object.keys(machines).map((machine) => ({ operation: id, machine })));

/**
 * A step whose times are all copied keeps its setup and its time per piece, so that it follows the quantity later on.
 * @type {(rows: RoutingRow[], model: Model | undefined, quantity: number) => Partial<Api.OperationRequest>}
 */
function timesOf(rows, model, quantity) {
  const step = copiedStep(rows[0], model);
  const byMachine = (/** @type {(row: RoutingRow) => number} */ timeOf) =>
    Object.fromEntries(rows.map((row) => [row.machine, timeOf(row)]));
  const isAsCopied =
    step && (quantity || step.per_unit === undefined) && rows.every(({ typed }) => typed === undefined);
  if (step?.awaits) return { awaits: step.awaits, duration: Number(durationOf(rows[0], model, quantity)) };
  if (!isAsCopied) return { machines: byMachine((row) => Number(durationOf(row, model, quantity))) };
  const kept = (/** @type {Api.OperationBody["setup"]} */ times) =>
    typeof times === "object" ? byMachine(({ machine }) => timeOn(times, machine)) : times;
  return {
    machines: byMachine(({ machine }) => step.machines[machine]),
    per_unit: kept(step.per_unit),
    setup: kept(step.setup),
  };
}

/**
 * Copied operations keep their rules; and their order of work, unless operations were added or removed.
 * @type {(rows: RoutingRow[], model: Model | undefined, quantity: number) => Api.OperationRequest[]}
 */
export function operationsOf(rows, model, quantity) {
  const names = [...new Set(rows.map(({ operation }) => operation))];
  if (!names.length) throw new Error("Add a row for each operation.");
  const isSame = model?.operations.length === names.length && model.operations.every(({ id }) => names.includes(id));
  return names.map((id) => {
    const own = rows.filter(({ operation }) => operation === id);
    const twice = own.find(({ machine }, place) => own.findIndex((other) => other.machine === machine) < place);
    if (twice) throw new Error(`Operation ${id} has ${twice.machine} on two rows.`);
    const copied = model?.operations.find((step) => step.id === id);
    const rules = RULES.map((name) => [name, copied?.[name]]);
    const after = isSame ? copied?.after.filter((name) => typeof name === "string") : undefined;
    return { id, ...timesOf(own, model, quantity), ...Object.fromEntries(rules), after };
  });
}
