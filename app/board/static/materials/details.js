// @ts-check
// One material: its stock over time, its purchases, and the orders that take it.

import { html, nothing } from "../lit.js";
import { button } from "../ui/controls.js";
import { ACTIONS, table } from "../ui/table.js";
import { sourceText } from "../words/materials.js";
import { count, figure } from "../words/phrases.js";
import { roughly } from "../words/time.js";
import { stockPlot, whoseFlow } from "./plot.js";

const MOST_FLOWS_LISTED = 200;
const PURCHASE_HEADINGS = ["Purchase", "Quantity", "Expected", ACTIONS];
const FLOW_HEADINGS = ["Who", "When", "Quantity", "Then in stock", "Comes"];
const STATES = { expected: "", overdue: ", overdue", assumed: ", assumed to have come" };
const NEEDS_A_COUNT = "Work has started with more than there was. Count the stock, or enter the receipt.";

/** @type {(material: Api.MaterialView, time: ShopTime) => string} */
function facts({ stock, counted_at, time_to_buy, details }, time) {
  const buying = time_to_buy === null ? "No time to buy is known" : `${roughly(time_to_buy * time.unit)} to buy`;
  return [
    ...Object.values(details),
    `${figure(stock)} in stock`,
    `Last counted ${time.moment(counted_at)}`,
    buying,
  ].join(" · ");
}

/** @type {(board: Board, material: string, purchase: Api.OnOrder) => import("../ui/table.js").Row} */
function purchaseRow(board, material, { id, quantity, expected, state }) {
  const subject = { material, purchase: id };
  const actions = html`
    <div class="actions">
      ${button("Change…", () => board.openChange("purchaseChange", subject), { label: `Change ${id}` })}
      ${button("Receive…", () => board.openChange("receipt", subject), { label: `Receive ${id}` })}
    </div>`;
  return {
    cells: [id, figure(quantity), board.store.time.moment(expected) + STATES[state], board.may("mes") ? actions : ""],
    look: state === "overdue" ? "short" : "",
  };
}

/** @type {(board: Board, job: string) => unknown} */
const orderLink = (board, job) =>
  button(job, () => board.open({ kind: "card", job, inAlternative: false }), { look: "link" });

/** @type {(board: Board, flow: Api.Flow) => unknown[]} */
function flowRow(board, flow) {
  const { time } = board.store;
  const { job, operation, at, quantity, stock, sources } = flow;
  return [
    job ? html`${orderLink(board, job)}, ${operation}` : whoseFlow(flow),
    at ? time.moment(at) : "not planned",
    `${quantity > 0 ? "+" : "−"}${figure(Math.abs(quantity))}`,
    stock === null ? "" : figure(stock),
    job ? sources.map((source) => sourceText(source, time)).join(", ") || "Nothing covers it" : "",
  ];
}

/** @type {(board: Board, material: Api.MaterialView) => unknown} */
export function materialDetails(board, material) {
  const { time } = board.store;
  const { id, purchases, flows } = material;
  const subject = { material: id };
  const actions = [
    button("Count…", () => board.openChange("stockCount", subject)),
    button("Enter a purchase…", () => board.openChange("newPurchase", subject)),
    button("Time to buy…", () => board.openChange("buyingTime", subject)),
  ];
  const purchaseRows = purchases.map((one) => purchaseRow(board, id, one));
  const flowRows = flows.slice(0, MOST_FLOWS_LISTED).map((flow) => flowRow(board, flow));
  const untold = flows.length + material.later_flows - flowRows.length;
  return html`
    <div class="toolbar"><h3>${id}</h3>${board.may("mes") ? actions : nothing}</div>
    <p class="hint">${facts(material, time)}</p>
    ${material.needs_count ? html`<p class="warnings">${NEEDS_A_COUNT}</p>` : nothing}
    ${stockPlot(material, time)}
    ${purchaseRows.length ? table(PURCHASE_HEADINGS, purchaseRows) : nothing}
    ${flowRows.length ? table(FLOW_HEADINGS, flowRows) : html`<p>No open order uses it.</p>`}
    ${untold ? html`<p class="hint">And ${count(untold, "later move")}.</p>` : nothing}`;
}
