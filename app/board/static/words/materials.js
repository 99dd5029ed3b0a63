// @ts-check
// Where a material comes from, and who gets it.

import { figure, joined, someOf } from "./phrases.js";

const MOST_ALLOTMENTS_TOLD = 3;

/**
 * Returns what is awaited, and until when.
 * @type {(source: Api.Source, time: ShopTime) => string}
 */
export function awaitedText({ kind, id, at, overdue }, time) {
  if (!at) return kind === "job" ? `${id}, which has no planned end` : "the stock";
  if (overdue) return `${id}, overdue since ${time.moment(at)}`;
  return kind === "to_buy"
    ? `a purchase that is not yet made, until ${time.moment(at)} at the earliest`
    : `${id ?? "a receipt"} until ${time.moment(at)}`;
}

/** @type {(source: Api.Source, time: ShopTime) => string} */
export function sourceText({ kind, id, at, overdue, assumed }, time) {
  if (kind === "stock") return "from stock";
  if (kind === "to_buy") return "still to be bought";
  if (assumed) return `from ${id}, assumed to be here`;
  if (!at) return `from ${id}`;
  return `from ${id} (${overdue ? "overdue since " : ""}${time.moment(at)})`;
}

/** @type {(use: Api.UseView, time: ShopTime) => string} */
export const useText = (use, time) => `${figure(use.quantity)} × ${use.material} ${sourceText(use.from, time)}`;

/**
 * Returns nothing if all its materials are there.
 * @type {(step: {uses?: Api.UseView[]}, time: ShopTime) => string}
 */
export function waitText({ uses = [] }, time) {
  const awaited = uses.filter((use) => use.from.awaited);
  const texts = awaited.map((use) => `${use.material} ${sourceText(use.from, time)}`);
  return texts.length ? `Waits for ${someOf(texts)}` : "";
}

/** @type {(allotment: Api.Allotment, time: ShopTime, isNamed: boolean) => string} */
function allotmentText({ job, material, from }, time, isNamed) {
  if (!from) return `${job} goes without ${isNamed ? "it" : `the ${material}`}`;
  if (!from.awaited) return `${job} gets the ${material} in stock`;
  return `${job} waits for ${isNamed ? "" : `the ${material} from `}${awaitedText(from, time)}`;
}

/**
 * Those who get a material come first, and then those who wait for it.
 * @type {(allotments: Api.Allotment[], time: ShopTime) => string}
 */
export function allotmentsText(allotments, time) {
  const rank = (/** @type {Api.Allotment} */ { from }) => (from ? Number(Boolean(from.awaited)) : 2);
  const sorted = [...allotments].sort(
    (one, other) => one.material.localeCompare(other.material) || rank(one) - rank(other),
  );
  const told = sorted.slice(0, MOST_ALLOTMENTS_TOLD);
  const texts = told.map((one, index) => allotmentText(one, time, told[index - 1]?.material === one.material));
  const others = new Set(sorted.slice(MOST_ALLOTMENTS_TOLD).map(({ job }) => job));
  if (others.size) texts.push(`the materials change for ${someOf(others)}`);
  return texts.length === 2 ? texts.join(", and ") : joined(texts);
}
