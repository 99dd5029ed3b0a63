// @ts-check
// The table of orders, the late ones first.

import { isAtRisk, isOpen, ordersIn } from "../gantt/orders.js";
import { html, nothing, repeat } from "../lit.js";
import { BoardElement } from "../state/element.js";
import { button, withValue } from "../ui/controls.js";
import { ACTIONS, headingCell, tableRow } from "../ui/table.js";
import { count } from "../words/phrases.js";
import { columnsFor, URGENCY } from "./columns.js";
import { passGate } from "./gates.js";

const ROWS_A_PAGE = 100;
const collator = new Intl.Collator("en", { numeric: true });

/** @typedef {import("./columns.js").Row} Row */
/** @typedef {import("./columns.js").Column} Column */

/**
 * An alternative has an outlook for its new orders alone, and only an alternative has all of a new order.
 * @type {(board: Board) => Row[]}
 */
function rowsOf({ store, alternativeInView }) {
  const orders = new Map(ordersIn((alternativeInView ?? store).gantt));
  const offered = store.live?.shown && ordersIn(store.live.shown.gantt);
  for (const id of store.shop.pending_jobs.filter((name) => !orders.has(name))) {
    orders.set(id, { id, due: null, ...offered?.get(id), end: null, status: "pending", lateness: Number.NaN });
  }
  const prospects = alternativeInView
    ? new Map(alternativeInView.new_jobs.map((one) => [one.job, one]))
    : store.outlook;
  return [...orders.values()].map((order) => ({ ...(isOpen(order) ? prospects?.get(order.id) : {}), ...order }));
}

/** @param {Row[]} rows */
function tally(rows) {
  const number = (/** @type {string} */ status) => rows.filter((row) => row.status === status).length;
  const others = Object.entries({ blocked: "blocked", pending: "not planned yet", "on hold": "on hold" })
    .filter(([status]) => number(status))
    .map(([status, words]) => `, ${number(status)} ${words}`);
  return `${count(rows.filter(isOpen).length, "open order")}: ${number("late") || "none"} late${others.join("")}`;
}

class OrdersView extends BoardElement {
  view = "orders";

  #sorting = { column: URGENCY, sign: -1 };
  #search = "";
  #shownRows = ROWS_A_PAGE;

  /** @type {(column: Column, isSorted: boolean) => unknown} */
  #heading({ name }, isSorted) {
    const { sign } = this.#sorting;
    const sort = () => (this.#sorting = { column: name, sign: isSorted ? -sign : name === URGENCY ? -1 : 1 });
    const order = isSorted ? (sign > 0 ? "ascending" : "descending") : nothing;
    return html`<th scope="col" aria-sort=${order}>${button(name, () => this.redraw(sort), { look: "link" })}</th>`;
  }

  /** @type {(row: Row, columns: Column[]) => unknown} */
  #row(row, columns) {
    const { board } = this;
    const { id: job, status } = row;
    const inAlternative = Boolean(board.alternativeInView);
    const open = () => board.open({ kind: "card", job, inAlternative });
    const mayChange = board.may("mes") && (isOpen(row) || row.assumed) && !(inAlternative && this.store.quote.choice);
    const maySave = status === "late" && board.may("planner") && !inAlternative;
    const { gate } = row;
    const mayReport = mayChange && !inAlternative;
    const actions = [
      mayReport &&
        row.awaitsFindings &&
        button("Findings", () => board.openChange("findings", { job }), { label: `Findings for ${job}` }),
      mayReport && gate && button("Pass", () => passGate(board, gate), { label: `Pass the ${gate.awaits} of ${job}` }),
      (status === "late" || status === "blocked") && button("Why?", open, { label: `Why? ${job} is ${status}` }),
      maySave &&
        button("How to save it", () => board.open({ kind: "remedies", job }), { label: `How to save it: ${job}` }),
      mayChange && button("Change", () => board.openChange("orderChange", { job }), { label: `Change ${job}` }),
    ];
    const texts = columns.slice(1).map((column) => column.text(row));
    const cells = [
      button(job, open, { look: "link" }),
      ...texts,
      html`<span class="actions">${actions.filter(Boolean)}</span>`,
    ];
    const look = status === "open" && isAtRisk(row) ? "open risky" : status.replace(" ", "-");
    return tableRow([...columns.map(({ name }) => name), ACTIONS], { cells, look });
  }

  /** @type {(rows: Row[], sorted: Column) => Row[]} */
  #found(rows, { key, text }) {
    const words = this.#search.toLowerCase().split(/\s+/);
    const found = rows.filter((row) => {
      const about = [row.id, row.product, row.gate?.awaits, ...Object.values(row.details ?? {})]
        .join("\n")
        .toLowerCase();
      return words.every((word) => about.includes(word));
    });
    const { sign } = this.#sorting;
    return found.sort((one, other) => sign * (key ? key(one) - key(other) : collator.compare(text(one), text(other))));
  }

  render() {
    const { board } = this;
    const rows = rowsOf(board);
    const columns = columnsFor(rows);
    const sorted = columns.findLast(({ name }) => name === this.#sorting.column) ?? columns[0];
    const found = this.#found(rows, sorted);
    const maySaveAll =
      board.may("planner") && !board.alternativeInView && rows.filter(({ status }) => status === "late").length > 1;
    const search = (/** @type {string} */ typed) => {
      this.#shownRows = ROWS_A_PAGE;
      this.redraw(() => (this.#search = typed));
    };
    const more = button("More orders", () => this.redraw(() => (this.#shownRows += ROWS_A_PAGE)), {
      id: "more-orders",
    });
    return html`
      <section class="view" aria-label="Orders">
        <div class="toolbar">
          <h2 id="orders-title">${tally(rows)}</h2>
          <span id="orders-found" role="status">${found.length < rows.length ? `${found.length} found` : ""}</span>
          ${maySaveAll ? button("How to save them all", () => board.open({ kind: "remedies" })) : nothing}
          <input id="order-search" type="search" placeholder="Find an order, customer or part"
            aria-label="Find an order, customer or part" @input=${withValue(search)}>
        </div>
        <div id="orders" class="paper">
          <table class="cards">
            <thead><tr>${columns.map((column) => this.#heading(column, column === sorted))}${headingCell(ACTIONS)}</tr></thead>
            <tbody>${repeat(
              found.slice(0, this.#shownRows),
              ({ id }) => id,
              (row) => this.#row(row, columns),
            )}</tbody>
          </table>
          ${found.length > this.#shownRows ? more : nothing}
        </div>
      </section>`;
  }
}

customElements.define("orders-view", OrdersView);
