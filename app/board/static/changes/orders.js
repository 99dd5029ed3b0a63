// @ts-check
// Changes to one order, or to the place of one of its operations.

import { board, readJob } from "../shared/board.js";
import { asOptions, selectField, timeField } from "./fields.js";

/**
 * @param {string} id
 * @returns {Promise<Change>}
 */
export async function orderChange(id) {
  const { job } = await readJob(id);
  const old = {
    due: job.due ? board.time.wall(job.due).slice(0, 16) : "",
    quantity: String(job.quantity ?? ""),
    weight: String(job.weight),
  };
  const hasRates = job.operations.some((step) => step.per_unit !== undefined);
  return {
    title: `Change ${id}`,
    hint: hasRates ? undefined : "Its times are for the whole lot, so another quantity does not change them.",
    fields: [
      { ...timeField("due", "Due", old.due), optional: true },
      { name: "quantity", label: "Quantity", type: "number", value: old.quantity, optional: !hasRates },
      { name: "weight", label: "Weight if late", type: "number", value: old.weight },
      { name: "hold", label: "On hold: its open steps leave the lists", type: "checkbox", value: job.hold ? "on" : "" },
    ],
    // Only what was touched is sent, lest it undo what somebody else has changed meanwhile.
    event({ due, quantity, weight, hold }) {
      const changed = {
        ...(due === old.due ? {} : { due: due || null }),
        ...(quantity === old.quantity ? {} : { quantity: quantity ? Number(quantity) : null }),
        ...(weight === old.weight ? {} : { weight: Number(weight) }),
        ...(Boolean(hold) === Boolean(job.hold) ? {} : { hold: Boolean(hold) }),
      };
      return Object.keys(changed).length ? { type: "job_change", job: id, ...changed } : null;
    },
  };
}

/**
 * @param {string} id
 * @returns {Change}
 */
export const cancellation = (id) => ({
  title: `Cancel ${id}`,
  hint: "Work that has begun stays.",
  confirm: "Cancel the order",
  fields: [],
  event: () => ({ type: "job_cancellation", jobs: [id] }),
});

/**
 * @param {string} id
 * @param {number} quantity of the whole order
 * @returns {Change}
 */
export function splitting(id, quantity) {
  const taken = new Set([...board.shop.pending_jobs, ...(board.schedule?.gantt.jobs ?? []).map((job) => job.id)]);
  let number = 2;
  while (taken.has(`${id}-${number}`)) number += 1;
  return {
    title: `Split ${id}`,
    hint: `Some of its ${quantity} pieces become an order of their own, with their own setups.`,
    confirm: "Split the order",
    fields: [
      { name: "quantity", label: "Pieces to split off", type: "number", value: String(Math.floor(quantity / 2)) },
      { name: "part", label: "Name of the part", type: "text", value: `${id}-${number}` },
    ],
    event: ({ quantity, part }) => ({ type: "job_split", job: id, quantity: Number(quantity), new_job: part }),
  };
}

/** @param {Step} step */
export async function machinesFor({ job, operation }) {
  const { operations } = (await readJob(job)).job;
  return Object.keys(operations.find((step) => step.id === operation)?.machines ?? {});
}

/**
 * @param {GanttOperation} row
 * @returns {Promise<Change>}
 */
export async function move(row, machine = row.machine, start = Date.parse(row.start)) {
  const { job, operation } = row;
  const isUnmoved = start === Date.parse(row.start);
  const offered = board.time.wall(start).slice(0, 16);
  return {
    title: `Move ${job}, ${operation}`,
    hint: "It is pinned to the machine. Unless its start is fixed, it slides with the work before it.",
    confirm: "Move and pin",
    fields: [
      selectField("machine", "Machine", asOptions(await machinesFor(row)), machine),
      timeField("time", "Start", offered),
      { name: "fixed", type: "checkbox", label: "Fix the start too", value: row.pinned === "start" ? "on" : "" },
    ],
    event({ machine, time, fixed }) {
      const isAsPlanned = isUnmoved && time === offered;
      const when = fixed ? { start: isAsPlanned ? row.start : time } : isAsPlanned ? {} : { near: time };
      return { type: "pin", job, operation, machine, ...when };
    },
  };
}

/**
 * @param {Step} step
 * @returns {Change}
 */
export const unpinning = ({ job, operation }) => ({
  title: `Unpin ${job}, ${operation}`,
  confirm: "Unpin",
  fields: [],
  event: () => ({ type: "unpin", job, operation }),
});
