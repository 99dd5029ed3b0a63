// @ts-check
// A remedy in words: what to do, and its price.

import { chanceOf, count, joined, someOf } from "../words/phrases.js";
import { roughly } from "../words/time.js";

export const MOST_LISTED = 4;

/** @param {Api.RemedyView} remedy */
export const eventsOf = ({ events }) => /** @type {Api.Remedy["events"]} */ (/** @type {unknown} */ (events));

/** @param {string[]} parts */
function firstOf(parts) {
  const more = parts.length - MOST_LISTED;
  return [...parts.slice(0, MOST_LISTED), ...(more > 0 ? [`and ${more} more`] : [])].join("; ");
}

/**
 * A person goes by name, and a crew by how many of it stay.
 * @type {(shop: Shop, name: string, amount: number) => string}
 */
function peopleText({ resources }, name, amount) {
  const { capacity = 1 } = resources.find((one) => one.id === name) ?? {};
  const largest = Array.isArray(capacity) ? Math.max(...capacity.map((crew) => crew.amount)) : capacity;
  return largest > 1 ? `${amount === 1 ? "one" : amount} of the ${name}` : name;
}

/** @type {(overtime: Api.Overtime, store: ShopStore) => string} */
function overtimeText({ machines, resources, amount, start, end }, { shop, time }) {
  const people = (resources ?? []).map((name) => peopleText(shop, String(name), amount ?? 1));
  return `${joined([...(machines ?? []).map(String), ...people])}, ${time.moment(start)} to ${time.clock(end)}`;
}

/** @type {(remedy: Api.RemedyView, store: ShopStore) => string[]} */
export const overtimeOf = (remedy, store) =>
  eventsOf(remedy).flatMap((one) => (one.type === "overtime" ? overtimeText(one, store) : []));

/** @type {(remedy: Api.RemedyView, time: ShopTime) => string} */
export function titleOf({ kind, overtime, saved, promises, purchases = [] }, time) {
  const titles = {
    priority: `Put ${someOf(saved)} first`,
    overtime: `Work ${time.amount(overtime)} of overtime`,
    split: "Split the lot",
    expedite: `Chase ${someOf(purchases.map(({ purchase }) => purchase))}`,
    due_date: promises.length > 1 ? "Promise new dates" : "Promise a new date",
  };
  return titles[kind];
}

/** @type {(remedy: Api.RemedyView, store: ShopStore) => string} */
function deedOf(remedy, store) {
  const { kind, promises, purchases = [] } = remedy;
  const { moment } = store.time;
  const splits = eventsOf(remedy).flatMap((one) => (one.type === "job_split" ? [one] : []));
  const parts = {
    priority: [],
    overtime: overtimeOf(remedy, store),
    split: splits.map(({ job, quantity, new_job }) => `${count(quantity, "piece")} of ${job} go as ${new_job}`),
    expedite: purchases.map(
      (one) => `${one.purchase} (${one.material}) must come by ${moment(one.needed_by)}, not ${moment(one.expected)}`,
    ),
    due_date: promises.map(({ job, due }) => `${job} can be promised for ${moment(due)}`),
  };
  return firstOf(parts[kind]);
}

/** @param {Record<string, number>} chances */
function chanceText(chances) {
  const values = Object.values(chances);
  if (!values.length) return "";
  const least = chanceOf(Math.min(...values));
  return values.length > 1
    ? `each has at least a ${least} chance to be on time`
    : `its chance to be on time is ${least}`;
}

/** @type {(remedy: Api.RemedyView, time: ShopTime, nobody: string) => string[]} */
function priceOf({ newly_late, later, edits, on_time_chance = {} }, time, nobody) {
  const longest = roughly(Math.max(0, ...later.map(({ by }) => by)) * time.unit);
  const delayed = someOf(later.map(({ job }) => job));
  const verb = (/** @type {unknown[]} */ orders, /** @type {string} */ one) => (orders.length > 1 ? one : `${one}s`);
  return [
    newly_late.length ? `${someOf(newly_late)} ${verb(newly_late, "become")} late` : `${nobody} else is made late`,
    later.length
      ? `${delayed}, late already, ${verb(later, "end")} ${later.length > 1 ? "up to " : ""}${longest} later`
      : "",
    edits ? `${count(edits, "edit")} to the machines' lists` : "every list keeps its order",
    chanceText(on_time_chance),
  ];
}

/** @type {(remedy: Api.RemedyView, store: ShopStore, isForAll: boolean) => string} */
export function sentenceOf(remedy, store, isForAll) {
  const { saved } = remedy;
  const gain = isForAll && saved.length ? `That saves ${count(saved.length, "order")}: ${someOf(saved)}. ` : "";
  const deed = deedOf(remedy, store);
  const price = (/** @type {string} */ nobody) => priceOf(remedy, store.time, nobody).filter(Boolean).join("; ");
  return deed && !gain ? `${deed}; ${price("nobody")}.` : `${deed ? `${deed}. ` : ""}${gain}${price("Nobody")}.`;
}
