// @ts-check
// What an event would do, in a planner's terms: which orders become late, and whose list changes.

import { html, nothing } from "../lit.js";
import { sentencesOf } from "../words/messages.js";
import { count, fieldInWords, listsOf, someOf } from "../words/phrases.js";
import { roughly } from "../words/time.js";
import { warningList } from "./controls.js";
import { scrolling, table } from "./table.js";

const MOST_ROWS = 200;
const BEFORE_A_SEARCH = "That is with the lists as they are. Rescheduling may win some of it back.";

/** @typedef {{one: string, many: string, isBad?: boolean, holds: (order: Api.OrderEffect) => unknown}} Kind */

/** @type {Kind[]} the weightiest first */
const KINDS = [
  {
    one: "is blocked",
    many: "are blocked",
    isBad: true,
    holds: ({ before, after }) => after?.blocked && !before?.blocked,
  },
  {
    one: "becomes late",
    many: "become late",
    isBad: true,
    holds: ({ before, after }) => after?.late && !before?.late && !before?.blocked,
  },
  { one: "is new", many: "are new", holds: ({ before }) => !before },
  { one: "is changed", many: "are changed", holds: ({ fields }) => fields.length },
  { one: "is cancelled", many: "are cancelled", holds: ({ outcome }) => outcome === "cancelled" },
  { one: "is finished", many: "are finished", holds: ({ outcome }) => outcome === "finished" },
  { one: "is gone", many: "are gone", holds: ({ after, outcome }) => !after && !outcome },
  { one: "can go on", many: "can go on", holds: ({ before, after }) => before?.blocked && after?.end },
  {
    one: "is no longer late",
    many: "are no longer late",
    holds: ({ before, after }) => before?.late && after?.end && !after.late,
  },
  { one: "loses its place", many: "lose their place", holds: ({ before, after }) => before?.end && isPending(after) },
  { one: "ends later", many: "end later", holds: (order) => shiftOf(order) > 0 },
  { one: "ends sooner", many: "end sooner", holds: (order) => shiftOf(order) < 0 },
];

/** @param {Api.OrderEffect} order */
const isHarmed = (order) => KINDS.some((kind) => kind.isBad && kind.holds(order));

/** @param {Api.OrderState | null} state */
const isPending = (state) => state && !state.end && !state.blocked;

/** @param {Api.OrderEffect} order */
const shiftOf = ({ before, after }) => (before?.end && after?.end ? Date.parse(after.end) - Date.parse(before.end) : 0);

/**
 * @param {Api.OrderState | null} state
 * @param {ShopTime} time
 */
function endText(state, time) {
  if (!state) return "–";
  if (!state.end) return state.blocked ? "blocked" : "not planned yet";
  const lateness = state.late && state.due ? `, ${roughly(Date.parse(state.end) - Date.parse(state.due))} late` : "";
  return time.moment(state.end) + lateness;
}

/**
 * @param {Api.OrderEffect} order
 * @param {ShopTime} time
 */
function changeText({ before, after, fields, outcome }, time) {
  if (outcome) return outcome;
  if (!before || !after) return before ? "gone" : "new";
  const due = (/** @type {Api.OrderState} */ state) => (state.due ? time.moment(state.due) : "none");
  /** @type {Record<string, string>} */
  const texts = {
    due: `due ${due(before)} → ${due(after)}`,
    quantity: `quantity ${before.quantity ?? "none"} → ${after.quantity ?? "none"}`,
    hold: before.blocked && !after.blocked ? "no longer on hold" : "put on hold",
  };
  return fields.map((field) => texts[field] ?? fieldInWords(field)).join("; ");
}

/** @param {Api.Effect} effect */
function findings({ orders, edits, retimed_machines }) {
  const kinds = KINDS.map((kind) => ({ ...kind, names: orders.filter(kind.holds).map(({ job }) => job) }));
  const line = (/** @type {Kind & {names: string[]}} */ { one, many, isBad, names }) =>
    html`<li class=${isBad ? "bad" : ""}>${count(names.length, `order ${one}`, `orders ${many}`)}: ${someOf(names)}</li>`;
  const lists = edits.length
    ? `${count(edits.length, "edit")} to ${listsOf(edits)}`
    : "Every machine's list keeps its order";
  return html`
    <ul class="findings">
      ${orders.some(isHarmed) ? nothing : html`<li class="good">No order becomes late</li>`}
      ${kinds.filter(({ names }) => names.length).map(line)}
      <li>${lists}</li>
      ${retimed_machines.length ? html`<li>Times change on ${someOf(retimed_machines)}</li>` : nothing}
    </ul>`;
}

/**
 * @param {Api.OrderEffect[]} all
 * @param {ShopTime} time
 */
function orderTable(all, time) {
  const rank = (/** @type {Api.OrderEffect} */ order) => KINDS.findIndex((kind) => kind.holds(order));
  const orders = [...all].sort((one, other) => rank(one) - rank(other)).slice(0, MOST_ROWS);
  const hasChanges = orders.some((order) => changeText(order, time));
  const headings = ["Order", ...(hasChanges ? ["What changes"] : []), "Ends now", "Would end"];
  const rows = orders.map((order) => [
    order.job,
    ...(hasChanges ? [changeText(order, time)] : []),
    endText(order.before, time),
    endText(order.after, time),
  ]);
  const more = all.length > MOST_ROWS ? `and ${count(all.length - MOST_ROWS, "more order")}` : nothing;
  return html`${scrolling("The orders that it affects", table(headings, rows))}${more}`;
}

/**
 * @param {Api.Effect} effect
 * @param {ShopTime} time
 */
export const effectView = (effect, time) => html`
  ${findings(effect)}
  ${effect.orders.some(isHarmed) ? html`<p class="hint">${BEFORE_A_SEARCH}</p>` : nothing}
  ${warningList(sentencesOf(effect.messages.filter(({ code }) => code !== "made_late")))}
  ${effect.orders.length ? orderTable(effect.orders, time) : nothing}`;
