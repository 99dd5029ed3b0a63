// @ts-check
// What stands under the chart: the selected step with its buttons, and the work that has no place.

import { blockageOf } from "../gantt/orders.js";
import { stepOf } from "../gantt/steps.js";
import { html, nothing } from "../lit.js";
import { passGate } from "../orders/gates.js";
import { button } from "../ui/controls.js";
import { count, stepName } from "../words/phrases.js";
import { describe } from "./describe.js";

const HINT = "Select an operation to trace its order, or drag it to another machine or place.";
const MOST_BLOCKED_TOLD = 20;

/** @type {(board: Board, bar: ChartBar) => unknown[]} */
function buttonsFor(board, { row, state, risk, pinned }) {
  const change = (/** @type {Parameters<Board["openChange"]>[0]} */ name) => () => board.openChange(name, stepOf(row));
  const mayChange = board.may("mes") && !row.awaits;
  const inAlternative = Boolean(board.store.choice?.shown);
  /** @type {[text: string, isOffered: unknown, action: () => void][]} */
  const buttons = [
    ["Move or pin", mayChange && state === "planned", change("move")],
    ["Unpin", mayChange && pinned, change("unpinning")],
    ["Needs longer", mayChange && state === "running", change("overrun")],
    ["Pause it", mayChange && state === "running", change("pause")],
    ["Resume it", mayChange && row.paused, change("resumption")],
    ["Pass it", board.may("mes") && row.awaits && state === "running", () => passGate(board, row)],
    ["How to save it", board.may("planner") && risk === "late", () => board.open({ kind: "remedies", job: row.job })],
    ["Open the order", true, () => board.open({ kind: "card", job: row.job, inAlternative })],
  ];
  return buttons.map(([text, isOffered, action]) => (isOffered ? button(text, action) : nothing));
}

/** @type {(board: Board, bar: ChartBar | undefined) => unknown} */
export const selection = (board, bar) => html`
  <div id="selection">
    <span role="status">${bar ? describe(bar, board.store.time).join(". ") : HINT}</span>
    ${bar && board.isLive ? buttonsFor(board, bar) : nothing}
  </div>`;

/** @param {Api.Gantt} gantt */
export function blockedWork({ blocked }) {
  if (!blocked.length) return nothing;
  const firsts = blocked.filter(({ job }, index) => job !== blocked[index - 1]?.job).slice(0, MOST_BLOCKED_TOLD);
  const examples = firsts.map((row) => `${row.code === "on_hold" ? row.job : stepName(row)} ${blockageOf(row)}`);
  return html`
    <div id="blocked" class="warnings" tabindex="0" role="note">
      Without a place: ${count(blocked.length, "operation")}. ${examples.join("; ")}.
    </div>`;
}
