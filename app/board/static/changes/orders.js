// @ts-check
// Changes to one order, or to the place of one of its operations.

import { keyOf, placeOf, stepsOf } from "../gantt/steps.js";
import { asOptions } from "../ui/controls.js";
import { figure, percent, stepName } from "../words/phrases.js";
import { selectField, timeField } from "./fields.js";

/** @typedef {(store: ShopStore, subject: {job: string}) => Promise<Change>} OnAnOrder */

/** @type {OnAnOrder} */
export async function orderChange({ api, time }, { job: id }) {
  const { job } = await api.job(id);
  const old = {
    due: job.due ? time.field(job.due) : "",
    quantity: String(job.quantity ?? ""),
    weight: String(job.weight),
    hold: job.hold ? "on" : "",
    routing: job.routing,
  };
  const routings = asOptions(job.routings?.map((one) => one.id) ?? []);
  const hasRates = stepsOf(job).some((step) => step.per_unit !== undefined);
  return {
    title: `Change ${id}`,
    hint: hasRates ? undefined : "Its times are for the whole lot, so another quantity does not change them.",
    fields: [
      { ...timeField("due", "Due", old.due), optional: true },
      { name: "quantity", label: "Quantity", type: "number", value: old.quantity, optional: !hasRates },
      { name: "weight", label: "Weight if late", type: "number", value: old.weight },
      ...(routings.length > 1 ? [selectField("routing", "Routing", routings, old.routing)] : []),
      { name: "hold", label: "On hold: its open steps leave the lists", type: "checkbox", value: old.hold },
    ],
    // Only what differs is sent, lest it undo what somebody else changes meanwhile.
    event({ due, quantity, weight, hold, routing = old.routing }) {
      const changed = {
        ...(due === old.due ? {} : { due: due || null }),
        ...(quantity === old.quantity ? {} : { quantity: quantity ? Number(quantity) : null }),
        ...(weight === old.weight ? {} : { weight: Number(weight) }),
        ...(hold === old.hold ? {} : { hold: Boolean(hold) }),
        ...(routing === old.routing ? {} : { routing }),
      };
      return Object.keys(changed).length ? { type: "job_change", job: id, ...changed } : null;
    },
  };
}

/**
 * Only what has been confirmed is ticked beforehand, however likely a step is.
 * @type {OnAnOrder}
 */
export async function findings({ api, gantt }, { job }) {
  const begun = gantt.operations.filter((row) => row.job === job && row.state !== "planned" && !row.assumed);
  const steps = stepsOf((await api.job(job)).job).filter(
    ({ id, chance }) => chance !== undefined && !begun.some((row) => row.operation === id),
  );
  if (!steps.length) throw new Error(`No step of ${job} is in doubt any more.`);
  const fieldOf = (/** @type {Api.OperationBody} */ { id }) => `needs ${id}`;
  return {
    title: `What inspection found in ${job}`,
    hint: "Tick the steps that it needs. The others are dropped.",
    fields: steps.map((step) => ({
      name: fieldOf(step),
      label: findingLabel(step),
      type: "checkbox",
      value: step.chance === 1 ? "on" : "",
    })),
    event(answers) {
      const found = steps.map((step) => ({ step, chance: answers[fieldOf(step)] ? 1 : 0 }));
      const news = found
        .filter(({ step, chance }) => chance !== step.chance)
        .map(({ step, chance }) => [step.id, chance]);
      return news.length ? { type: "job_change", job, chances: Object.fromEntries(news) } : null;
    },
  };
}

/** @param {Api.OperationBody} step */
function findingLabel({ id, details, chance = 1 }) {
  const name = details?.description ? `${id}: ${details.description}` : id;
  return chance > 0 && chance < 1 ? `${name} (${percent(chance)} need it)` : name;
}

/** @type {OnAnOrder} */
export const cancellation = async (_, { job }) => ({
  title: `Cancel ${job}`,
  hint: "Work that has begun stays.",
  confirm: "Cancel the order",
  fields: [],
  event: () => ({ type: "job_cancellation", jobs: [job] }),
});

/** @type {OnAnOrder} */
export async function splitting({ api, shop, gantt }, { job }) {
  const { quantity = 0 } = (await api.job(job)).job;
  const taken = new Set([...shop.pending_jobs, ...gantt.jobs.map(({ id }) => id)]);
  let number = 2;
  while (taken.has(`${job}-${number}`)) number += 1;
  return {
    title: `Split ${job}`,
    hint: `Some of its ${figure(quantity)} pieces become an order of their own, with their own setups.`,
    confirm: "Split the order",
    fields: [
      { name: "quantity", label: "Pieces to split off", type: "number", value: String(Math.floor(quantity / 2)) },
      { name: "part", label: "Name of the part", type: "text", value: `${job}-${number}` },
    ],
    event: ({ quantity, part }) => ({ type: "job_split", job, quantity: Number(quantity), new_job: part.trim() }),
  };
}

/** @type {(store: ShopStore, subject: Api.Step & {machine?: string, start?: number}) => Promise<Change>} */
export async function move({ api, gantt, time }, subject) {
  const { job, operation } = subject;
  const row = gantt.operations.find((one) => keyOf(one) === keyOf(subject));
  if (!row) throw new Error(`${stepName(subject)} has no place in the current plan yet. Commit a schedule first.`);
  const step = stepsOf((await api.job(job)).job).find(({ id }) => id === operation);
  const planned = time.field(row.start);
  return {
    title: `Move ${stepName(subject)}`,
    hint: "It is pinned to the machine. Unless its start is fixed, it slides with the work before it.",
    confirm: "Move and pin",
    fields: [
      selectField("machine", "Machine", asOptions(Object.keys(step?.machines ?? {})), subject.machine ?? placeOf(row)),
      timeField("start", "Start", time.field(subject.start ?? row.start)),
      { name: "fixed", type: "checkbox", label: "Fix the start too", value: row.pinned === "start" ? "on" : "" },
    ],
    event({ machine, start, fixed }) {
      const isAsPlanned = start === planned;
      const when = fixed ? { start: isAsPlanned ? row.start : start } : isAsPlanned ? {} : { near: start };
      return { type: "pin", job, operation, machine, ...when };
    },
  };
}

/** @type {(store: ShopStore, step: Api.Step) => Change} */
export const unpinning = (_, step) => ({
  title: `Unpin ${stepName(step)}`,
  confirm: "Unpin",
  fields: [],
  event: () => ({ type: "unpin", ...step }),
});
