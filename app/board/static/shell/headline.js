// @ts-check
// What to expect: the orders that are late, those that are likely to be, and what to do about it first.

import { isAtRisk, isOpen, LIKELY_LATE_BELOW, ordersIn } from "../gantt/orders.js";
import { html, nothing } from "../lit.js";
import { button } from "../ui/controls.js";
import { count } from "../words/phrases.js";

/** @typedef {ReturnType<typeof expectation>} Expectation */

/** @param {ShopStore} store */
function expectation({ gantt, outlook, shop }) {
  const open = [...ordersIn(gantt).values()].filter(isOpen);
  const withStatus = (/** @type {Order["status"]} */ status) => open.filter((order) => order.status === status);
  const chanceOf = (/** @type {Order} */ { id }) => outlook?.get(id)?.on_time_chance ?? 1;
  const risky = withStatus("open").filter(({ id }) => isAtRisk(outlook?.get(id)));
  risky.sort((one, other) => chanceOf(one) - chanceOf(other));
  const unplanned = new Set([...shop.pending_jobs, ...withStatus("pending").map(({ id }) => id)]);
  for (const { id } of [...withStatus("on hold"), ...withStatus("blocked")]) unplanned.delete(id);
  return {
    open,
    late: withStatus("late"),
    likely: risky.filter((order) => chanceOf(order) < LIKELY_LATE_BELOW),
    risky,
    blocked: withStatus("blocked"),
    held: withStatus("on hold"),
    waitingTooLong: open.filter((order) => order.waitsTooLongAfter),
    unplanned: unplanned.size,
  };
}

/** @type {(number: number, what: string, noun?: string) => string} */
const howMany = (number, what, noun = "") =>
  number ? count(number, `${noun} is ${what}`.trim(), `${noun && `${noun}s`} are ${what}`.trim()) : "";

/**
 * @param {Expectation} expected
 * @param {boolean} areChancesKnown
 */
function sentence({ open, late, likely, risky, blocked, held, waitingTooLong, unplanned }, areChancesKnown) {
  if (open.every(({ status }) => status === "pending"))
    return `${howMany(unplanned, "not planned yet", "order") || "No order is open"}.`;
  const lateness = howMany(late.length, "late", "order") || "No order is late in the plan";
  const others = [
    howMany(likely.length, late.length ? "likely to be late too" : "likely to be late"),
    howMany(risky.length - likely.length, "at risk"),
    howMany(blocked.length, "blocked"),
    howMany(waitingTooLong.length, "over a longest wait"),
    howMany(unplanned, "not planned yet"),
    howMany(held.length, "on hold"),
  ].filter(Boolean);
  if (late.length || others.length) return `${[lateness, ...others].join("; ")}.`;
  if (!open.some(({ due }) => due)) return `${howMany(open.length, "open", "order")}, with no due date.`;
  return areChancesKnown ? "Every order is expected on time." : `${lateness}.`;
}

/** @type {(board: Board, text: string, order: Order) => unknown} */
const cardButton = (board, text, { id }) =>
  button(text, () => board.open({ kind: "card", job: id, inAlternative: false }));

/**
 * What is not overdue yet may still be saved, and so comes first.
 * @param {Board} board
 * @param {Order[]} late
 */
function stepForLateOrders(board, late) {
  const dueOf = (/** @type {Order} */ { due }) => Date.parse(due ?? "");
  const byDue = [...late].sort((one, other) => dueOf(one) - dueOf(other));
  const next = byDue.find((order) => dueOf(order) > board.store.time.now);
  const order = next ?? byDue[0];
  if (!board.may("planner")) return cardButton(board, `See why ${order.id} is late`, order);
  const text = next ? `First, try to save ${order.id}` : `First, find ${order.id} a new date`;
  return button(text, () => board.open({ kind: "remedies", job: order.id }));
}

/**
 * Returns the button for what helps most.
 * @param {Board} board
 * @param {Expectation} expected
 */
function firstStep(board, { late, risky, blocked, unplanned }) {
  const { live } = board.store;
  if (board.may("planner") && live && (live.isBusy || live.alternatives.length)) {
    const isInFront = board.view === "plan" && board.isLive;
    return isInFront ? nothing : button("First, choose a schedule", () => board.backToTheLivePlan());
  }
  if (board.may("planner") && unplanned) return button("First, find them a place", () => board.solveAgain());
  if (blocked.length) return cardButton(board, `First, see what blocks ${blocked[0].id}`, blocked[0]);
  if (late.length) return stepForLateOrders(board, late);
  return risky.length ? cardButton(board, `First, look at ${risky[0].id}`, risky[0]) : nothing;
}

/** @param {Board} board */
export function headline(board) {
  const { store } = board;
  const expected = expectation(store);
  const { late, blocked, risky, waitingTooLong, unplanned } = expected;
  const isInDoubt = risky.length || waitingTooLong.length || unplanned;
  return html`
    <div id="headline" class=${late.length || blocked.length ? "alarming" : isInDoubt ? "doubtful" : ""}>
      <p role="status">${sentence(expected, store.outlook !== undefined)}</p>
      ${firstStep(board, expected)}
    </div>`;
}
