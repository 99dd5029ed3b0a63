// @ts-check
// What an alternative means to a planner, against the current plan.

import { isOpen, ordersIn, ordersThatAre } from "../gantt/orders.js";
import { allotmentsText } from "../words/materials.js";
import { chanceOf, count, someOf } from "../words/phrases.js";
import { roughly } from "../words/time.js";

/** @typedef {{text: string, isBad: boolean}} Finding */

/** @type {WeakMap<Api.AlternativeView, ReturnType<typeof workOut>>} Each pick asks about every alternative again. */
const outcomes = new WeakMap();

/** @param {Api.AlternativeView} alternative */
export function outcomeOf(alternative) {
  const outcome = outcomes.get(alternative) ?? workOut(alternative);
  outcomes.set(alternative, outcome);
  return outcome;
}

/** @param {Api.AlternativeView} alternative */
function workOut(alternative) {
  const arrivals = new Set(alternative.new_jobs.map(({ job }) => job));
  const ends = alternative.new_jobs.flatMap(({ end }) => (end ? [Date.parse(end)] : []));
  const lastEnd = ends.length ? ends.reduce((last, end) => Math.max(last, end)) : Infinity;
  const others = alternative.late_jobs.filter(({ job }) => !arrivals.has(job));
  return {
    done: arrivals.size ? lastEnd : undefined, // of those that are not blocked
    planned: ends.length,
    lateArrivals: alternative.late_jobs.filter(({ job }) => arrivals.has(job)),
    newlyLate: others.filter((job) => !job.already_late).map(({ job }) => job),
    stillLate: others.filter((job) => job.already_late).length,
  };
}

/** @type {(alternative: Api.AlternativeView, run: Api.RunView) => string} */
export function nameOf({ id, metrics }, run) {
  const moved = metrics.moved_operations;
  if (id === "keep") return "Keep the plan";
  if (run.solve.stability !== "sequence") return moved ? `Move ${count(moved, "operation")}` : "Move nothing";
  return metrics.edited_operations ? count(metrics.edited_operations, "edit") : "No edits";
}

/**
 * @param {Api.AlternativeView} alternative
 * @param {ShopStore} store
 * @returns {Finding | undefined}
 */
export function rushFinding(alternative, store, isShort = false) {
  const { time } = store;
  const { done, planned, lateArrivals } = outcomeOf(alternative);
  const [first, ...more] = alternative.new_jobs;
  if (done === undefined) return undefined;
  const subject = more.length ? count(planned, "new order is", "new orders are") : `${first.job} is`;
  if (done === Infinity)
    return { text: more.length ? "The new orders are blocked" : `${subject} blocked`, isBad: true };
  const lateness = more.length ? `${lateArrivals.length} of them` : roughly(lateArrivals[0]?.tardiness * time.unit);
  const shown = store.choice?.shown;
  const hasDue = shown && alternative.new_jobs.some(({ job }) => ordersIn(shown.gantt).get(job)?.due);
  const verdict = lateArrivals.length ? `, ${lateness} late` : hasDue ? ", on time" : "";
  const lead = isShort ? "Done" : `${subject} done`;
  return { text: `${lead} ${time.moment(done)}${verdict}`, isBad: lateArrivals.length > 0 };
}

/**
 * @param {Api.AlternativeView} alternative
 * @returns {Finding}
 */
export function latenessFinding(alternative) {
  const { newlyLate } = outcomeOf(alternative);
  if (!newlyLate.length)
    return { text: `No ${alternative.new_jobs.length ? "other " : ""}order becomes late`, isBad: false };
  const text = count(newlyLate.length, "order becomes late", "orders become late");
  return { text: `${text}: ${someOf(newlyLate)}`, isBad: true };
}

/**
 * The date to give the customer, where the run has worked one out.
 * @param {Api.AlternativeView} alternative
 * @param {ShopTime} time
 * @returns {Finding | undefined}
 */
function safeFinding({ new_jobs: [first, ...more] }, time) {
  if (!first?.safe_end || more.length) return undefined;
  const safe = time.moment(first.safe_end);
  if (typeof first.on_time_chance !== "number") return { text: `It is safe to promise for ${safe}`, isBad: false };
  const risk = `As times vary, its chance of being on time is ${chanceOf(first.on_time_chance)}`;
  return { text: `${risk}; ${safe} is safe to promise`, isBad: false };
}

/** @type {(alternative: Api.AlternativeView, time: ShopTime) => Finding | undefined} */
function materialFinding({ allotments = [] }, time) {
  if (!allotments.length) return undefined;
  return { text: allotmentsText(allotments, time), isBad: allotments.some(({ from }) => !from) };
}

/** @type {(alternative: Api.AlternativeView) => Finding | undefined} */
function routingFinding({ rerouted_jobs = [] }) {
  const changes = rerouted_jobs.map((one) => `${one.job} goes by ${one.routing} and not ${one.previous_routing}`);
  return changes.length ? { text: someOf(changes), isBad: false } : undefined;
}

/** @type {(alternative: ShownAlternative) => Finding | undefined} */
function waitFinding({ gantt }) {
  const late = [...ordersIn(gantt).values()].filter((order) => isOpen(order) && order.waitsTooLongAfter);
  const text = `A longest wait is not kept for ${someOf(late.map(({ id }) => id))}`;
  return late.length ? { text, isBad: true } : undefined;
}

/** @type {(alternative: ShownAlternative, current: Api.Gantt) => Finding[]} */
function furtherFindings(alternative, current) {
  const { stillLate } = outcomeOf(alternative);
  const orders = ordersIn(alternative.gantt);
  const saved = ordersThatAre(current, "late").filter(({ id }) => orders.get(id)?.status === "open").length;
  const held = alternative.blocked_jobs.filter((job) => orders.get(job)?.hold).length;
  const blocked = alternative.blocked_jobs.length - held;
  const { edited_operations: edits, near_edits: near } = alternative.metrics;
  const soon = near < edits ? `, ${near || "none"} of them to work that starts soon` : "";
  return [
    blocked && count(blocked, "order is blocked", "orders are blocked"),
    held && count(held, "order is on hold", "orders are on hold"),
    saved && count(saved, "order is no longer late", "orders are no longer late"),
    stillLate && count(stillLate, "order stays late", "orders stay late"),
    `${edits ? count(edits, "edit") : "No edits"} to the machines' lists${soon}`,
  ].flatMap((text, index) => (text ? [{ text, isBad: index === 0 }] : []));
}

/** @type {(alternative: ShownAlternative, store: ShopStore) => Finding[]} */
export const findings = (alternative, store) =>
  [
    rushFinding(alternative, store),
    safeFinding(alternative, store.time),
    materialFinding(alternative, store.time),
    routingFinding(alternative),
    waitFinding(alternative),
    latenessFinding(alternative),
    ...furtherFindings(alternative, store.gantt),
  ].filter((one) => one !== undefined);
